// The ids under which the name cache knows properties: `src/queue.ts:Queue.items`, with `#2` for a second of that id.
import path from 'node:path';
import ts from '#typescript';
import { cached } from '../cached.js';
import type { Node } from '../syntax/tree.js';
import { toPosix } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { nodeAt } from '../surface/positions.js';
import type { Locate } from './origins.js';
import type { Verdict } from './verdict.js';

/** The declarations that the checker connects with a property's name. */
function declarationsOf(checker: ts.TypeChecker, name: ts.Identifier): ts.Node[] {
  const { parent } = name;
  const holder = ts.isBindingElement(parent)
    ? checker.getTypeAtLocation(parent.parent)
    : ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent)
      ? checker.getContextualType(parent.parent)
      : undefined;
  const symbols = [
    ts.isBindingElement(parent) ? undefined : checker.getSymbolAtLocation(name),
    holder?.getNonNullableType().getProperty(name.text),
  ];
  return symbols.flatMap((symbol) => symbol?.declarations ?? []);
}

/** The ids that the uses of a name suggest, by the declarations behind each or else by its own place. */
export function idsInProject({ program, checker, manifest }: Project, locate: Locate): (verdict: Verdict) => string[] {
  const relative = (file: string): string => toPosix(path.relative(manifest.root, file));
  const idsAt = (node: ts.Node, name: string): string[] =>
    (ts.isIdentifier(node) && node.text === name ? declarationsOf(checker, node) : []).map((declaration) => {
      const isOwner = (each: ts.Node): boolean =>
        !ts.isPropertyAccessExpression(each) && !!(each as ts.NamedDeclaration).name;
      const owner = ts.findAncestor(declaration.parent, isOwner) as ts.NamedDeclaration | undefined;
      return `${relative(declaration.getSourceFile().fileName)}:${owner?.name?.getText() ?? ''}.${name}`;
    });
  const idsOfSite = (site: Node, name: string): string[] => {
    const span = locate(site);
    const file = span && program.getSourceFile(span.file);
    if (!file) return span ? [`${relative(span.file)}:.${name}`] : [];
    return idsAt(nodeAt(file, file.getPositionOfLineAndCharacter(span.line - 1, 0) + span.column - 1), name);
  };
  return ({ name, sites, written }) =>
    written ? written.sites.flatMap((site) => idsAt(site, name)) : sites.flatMap((site) => idsOfSite(site, name));
}

/** An earlier build may have grouped the uses otherwise, so every id that ends in the name is worth a try. */
export function assignIds(
  verdicts: readonly Verdict[],
  idsOf: (verdict: Verdict) => string[],
  stored: Iterable<string>,
): void {
  const storedByName = new Map<string, string[]>();
  for (const id of stored)
    cached(storedByName, id.slice(id.lastIndexOf('.') + 1).replace(/#\d+$/, ''), () => []).push(id);
  const uses = new Map<string, number>();
  const firstOf = ({ sites }: Verdict): number => sites.reduce((least, { start }) => Math.min(least, start), 2 ** 30);
  const inOrder = verdicts.map((verdict) => ({ verdict, first: firstOf(verdict) })).sort((a, b) => a.first - b.first);
  for (const { verdict } of inOrder) {
    const { name, renamed } = verdict;
    if (!renamed || renamed.id) continue;
    const ids = [...new Set(idsOf(verdict))].sort();
    const id = ids[0] ?? `:.${name}`;
    uses.set(id, (uses.get(id) ?? 0) + 1);
    renamed.id = uses.get(id)! > 1 ? `${id}#${uses.get(id)}` : id;
    renamed.formerIds = [...ids, ...(storedByName.get(name) ?? [])];
  }
}
