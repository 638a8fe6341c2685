import ts from '#typescript';
import type { Project } from '../project/project.js';
import { exportsOf, isStrippedSymbol } from './exports.js';
import { reachableFrom, type Reachable } from './reachable.js';
import { isDeclareKeyword } from './visibility.js';

/** What a source adds to the global scope or to another module is declared to consumers too. */
function augmentationsIn({ checker }: Project, { statements }: ts.SourceFile): ts.Symbol[] {
  return statements
    .filter(ts.isModuleDeclaration)
    .filter((block) => block.modifiers?.some(isDeclareKeyword))
    .flatMap(({ body }) => (body && ts.isModuleBlock(body) ? [...body.statements] : []))
    .flatMap<ts.Node>((node) => (ts.isVariableStatement(node) ? [...node.declarationList.declarations] : node))
    .flatMap((node) => ts.getNameOfDeclaration(node as ts.Declaration) ?? [])
    .flatMap((name) => checker.getSymbolAtLocation(name) ?? []);
}

/** What a consumer can reach through the entries' declarations. */
export function findSurface(project: Project): Reachable {
  const files = project.typesFile ? [project.typesFile] : project.entries.map(({ file }) => file);
  return reachableFrom(project.program, [
    ...files.flatMap((file) => exportsOf(project, file)).filter((symbol) => !isStrippedSymbol(project, symbol)),
    ...[...project.sources].flatMap((file) => augmentationsIn(project, file)),
  ]);
}
