// The externs that the program itself needs: what it uses of the outside, and every name that must stay.
import ts from '#typescript';
import { ExternNames } from '../externs/extern-names.js';
import { emptyPlacement } from '../externs/placement.js';
import { declaredProperties, type Statement } from '../externs/statements.js';
import { declareBareNames, declarePending, printExterns } from '../externs/write-externs.js';
import { builtinExterns } from '../jsdoc/builtin-externs.js';
import { ANY } from '../jsdoc/closure-type.js';
import { isVariableName } from '../jsdoc/identifiers.js';
import { Translator } from '../jsdoc/translator.js';
import type { Verdicts } from '../names/verdicts.js';
import type { Project } from '../project/project.js';
import type { Shared } from './annotate-module.js';
import { SET_NAME } from './emit-source.js';
import { KEEP } from './keep-reads.js';
import { isAmbient } from './lower-types.js';
import type { Module } from './module-graph.js';
import { WRAPPER } from './outside-world.js';

/** Names the types that the sources use and do not define. */
export function ambientNames({ program, globalName }: Project): ExternNames {
  return new ExternNames({ program, ownFiles: new Set(), globalName: `${globalName}$lib` }, emptyPlacement());
}

function globalsOf({ checker }: Project, module: Module): string[] {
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
function namesToKeep({ checker }: Project, module: Module, { rename }: Verdicts): string[] {
  const symbol = module.isReflected ? checker.getSymbolAtLocation(module.source) : undefined;
  return [
    ...[...module.properties].filter((name) => !rename.has(name)),
    ...module.helperProperties,
    ...(symbol ? checker.getExportsOfModule(symbol).map(({ name }) => name) : []),
    ...(module.source.fileName.endsWith('.json') ? keysIn(module.source) : []),
  ];
}

export function programExterns({ project, graph, world, ambient }: Shared, verdicts: Verdicts): string {
  const used = [
    ...graph.order.flatMap((module) => globalsOf(project, module)),
    ...world.variables(),
    ...Object.values(WRAPPER),
  ];
  const isMissing = (name: string): boolean =>
    isVariableName(name) && !builtinExterns().names.has(name) && ![KEEP, SET_NAME, 'goog'].includes(name);
  const variables = [...new Set(used)]
    .filter(isMissing)
    .sort()
    .map((name): Statement => ({ tags: [{ name: 'type', type: ANY }], name }));
  const types = declarePending(new Translator(project.program, ambient), ambient.pending);

  const kept = new Set([...verdicts.keep, ...graph.order.flatMap((module) => namesToKeep(project, module, verdicts))]);
  for (const name of declaredProperties(types.flat())) kept.delete(name);
  return printExterns([variables, ...types, declareBareNames(ambient.claim('KeptNames'), kept)]);
}
