// The externs that the program itself needs: what it uses of the outside, and every name that must stay.
import ts from '#typescript';
import { MARKER } from '../closure/shield-modules.js';
import { ExternNames } from '../externs/extern-names.js';
import { emptyPlacement } from '../externs/placement.js';
import { declaredProperties, type Statement } from '../externs/statements.js';
import { declareBareNames, declarePending, printExterns } from '../externs/write-externs.js';
import { builtinExterns } from '../jsdoc/builtin-externs.js';
import { ANY } from '../jsdoc/closure-type.js';
import { isVariableName } from '../jsdoc/identifiers.js';
import { Translator } from '../jsdoc/translator.js';
import { Tree } from '../syntax/tree.js';
import type { Verdicts } from '../names/verdicts.js';
import type { Project } from '../project/project.js';
import type { Shared } from './annotate-module.js';
import { SET_NAME } from './emit-source.js';
import { isAmbient } from './lower/types.js';
import { exportsOfModule } from './modules/module-exports.js';
import type { Module } from './modules/module-graph.js';
import { WRAPPER } from './outside-world.js';
import { namesTakenFromValues } from './modules/rewrite-imports.js';

/** Names the types that the sources use and do not define. */
export function ambientNames({ program, globalName }: Project): ExternNames {
  return new ExternNames({ program, ownFiles: new Set(), globalName: `${globalName}$lib` }, emptyPlacement());
}

function globalsOf({ checker }: Project, module: Module): string[] {
  // JavaScript for Closure has externs of its own, and may use namespaces that other files provide.
  if (module.script?.isForClosure) return [];
  if (module.script) return new Tree(module.code).scopes.globalScope!.through.map(({ identifier }) => identifier.name);
  return [...module.used].filter((name) => {
    const symbol = checker.resolveName(name, module.source, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
    // A name that one function declares may be a global in another.
    return symbol?.declarations?.length ? symbol.declarations.every(isAmbient) : !module.declared.has(name);
  });
}

function keysIn(file: ts.SourceFile): string[] {
  const keys: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAssignment(node) && ts.isStringLiteral(node.name)) keys.push(node.name.text);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return keys;
}

/** Closure renames whatever externs leave out, so a name stays unless it is known to be safe to rename. */
export function namesToKeep({ graph, spellings: { free } }: Shared, { keep }: Verdicts): Set<string> {
  const neededBy = (module: Module): string[] => [
    ...(module.script?.isForClosure ? [] : [...module.properties].filter((name) => !free.has(name))),
    // Closure leaves a string alone, and TypeScript writes some members' names as strings.
    ...(module.script?.isForClosure ? [] : [...module.strings].filter((name) => free.has(name))),
    ...module.helperProperties,
    ...(module.isReflected ? exportsOfModule(graph, module).keys() : []),
    ...(module.source.fileName.endsWith('.json') ? keysIn(module.source) : []),
    ...namesTakenFromValues(graph, module),
  ];
  return new Set([...keep, ...graph.order.flatMap(neededBy)]);
}

/** `provided` are the variables that the wrapper or the page provides. */
export function programExterns(
  { project, graph, ambient }: Shared,
  provided: readonly string[],
  kept: ReadonlySet<string>,
): string {
  const used = [...graph.order.flatMap((module) => globalsOf(project, module)), ...provided, ...Object.values(WRAPPER)];
  const isMissing = (name: string): boolean =>
    isVariableName(name) && !builtinExterns().names.has(name) && ![MARKER, SET_NAME, 'goog'].includes(name);
  const variables = [...new Set(used)]
    .filter(isMissing)
    .sort()
    .map((name): Statement => ({ tags: [{ name: 'type', type: ANY }], name }));
  const types = declarePending(new Translator(project.program, ambient), ambient.pending);

  const declared = declaredProperties(types.flat());
  const bare = [...kept].filter((name) => !declared.has(name));
  return printExterns([variables, ...types, declareBareNames(ambient.claim('KeptNames'), bare)]);
}
