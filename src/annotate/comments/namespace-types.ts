// TypeScript fills a namespace inside a function, where Closure sees no declaration. So the members are declared
// again, in a block that never runs:
//
//   namespace Units { export function lumen(watts: number) { … } }
//   →   /** @const */ var Units = {}; …   if (false) { /** @param {number} watts */ Units.lumen = function(watts) {}; }
import ts from '#typescript';
import { hasTwoMeanings } from '../../externs/extern-names.js';
import { declareNamespace, type Statement } from '../../externs/statements.js';
import { declareType, declareValue } from '../../externs/type-declarations.js';
import { isIdentifierName } from '../../jsdoc/identifiers.js';
import type { Translator } from '../../jsdoc/translator.js';
import { namespaceMembersOf } from '../../surface/exports.js';

const PLAIN_VALUE = ts.SymbolFlags.Variable | ts.SymbolFlags.Function;

/** The top-level namespace in which a type is declared, and the type's dotted name. */
export function placeInNamespace(symbol: ts.Symbol): { root: ts.ModuleDeclaration; path: string } | undefined {
  let node = symbol.declarations?.[0];
  if (!node || hasTwoMeanings(symbol)) return undefined;
  for (let path = symbol.name; ;) {
    const isDotted = ts.isModuleDeclaration(node.parent);
    const isExported = ts.isModuleBlock(node.parent) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export;
    if (!isDotted && !isExported) return undefined;
    const owner: ts.ModuleDeclaration = ts.findAncestor(node.parent, ts.isModuleDeclaration)!;
    path = `${owner.name.text}.${path}`;
    if (ts.isSourceFile(owner.parent)) return { root: owner, path };
    node = owner;
  }
}

export function declareNamespaceMembers(translator: Translator, name: string, namespace: ts.Symbol): Statement[] {
  return namespaceMembersOf(translator.program, namespace).flatMap((member) => {
    if (member.flags & ts.SymbolFlags.Alias || !isIdentifierName(member.name)) return [];
    const path = `${name}.${member.name}`;
    const isType = member.flags & ts.SymbolFlags.Type;
    const isEmpty = isType && member.flags & ts.SymbolFlags.Module && translator.kindOf(member) === 'typedef';
    const [head, ...rest] =
      member.flags & PLAIN_VALUE
        ? declareValue(translator, path, member)
        : isType && !isEmpty
          ? declareType(translator, path, member)
          : [declareNamespace(path)];
    // Closure would turn a class or an enum into a variable, though the code also reaches it through the namespace.
    const isAssigned = head!.parameters ?? head!.value;
    const pinned = isAssigned ? { ...head!, tags: [...head!.tags, { name: 'nocollapse' }] } : head!;
    return [pinned, ...rest, ...declareNamespaceMembers(translator, path, member)];
  });
}
