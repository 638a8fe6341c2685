// The ids under which the name cache knows properties: `src/queue.ts:Queue.items`, with `#2` for a second of that id.
import path from 'node:path';
import ts from '#typescript';
import type { Node } from '../link/tree.js';
import { toPosix } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { nodeAt } from '../surface/positions.js';
import type { Judgement } from './judge.js';
import type { Locate } from './origins.js';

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

/** The ids that one use of a name suggests, by the declarations behind it or else by its own place. */
export function idsInProject(
  { program, checker, manifest }: Project,
  locate: Locate,
): (site: Node, name: string) => string[] {
  const relative = (file: string): string => toPosix(path.relative(manifest.root, file));
  return (site, name) => {
    const span = locate(site);
    const file = span && program.getSourceFile(span.file);
    if (!file) return span ? [`${relative(span.file)}:.${name}`] : [];
    const node = nodeAt(file, file.getPositionOfLineAndCharacter(span.line - 1, 0) + span.column - 1);
    const declarations = ts.isIdentifier(node) && node.text === name ? declarationsOf(checker, node) : [];
    return declarations.map((declaration) => {
      const isOwner = (each: ts.Node): boolean =>
        !ts.isPropertyAccessExpression(each) && !!(each as ts.NamedDeclaration).name;
      const owner = ts.findAncestor(declaration.parent, isOwner) as ts.NamedDeclaration | undefined;
      return `${relative(declaration.getSourceFile().fileName)}:${owner?.name?.getText() ?? ''}.${name}`;
    });
  };
}

/** An earlier build may have grouped the uses otherwise, so every id that ends in the name is worth a try. */
export function assignIds(
  { all }: Judgement,
  idsOf: (site: Node, name: string) => string[],
  stored: Iterable<string>,
): void {
  const storedByName = new Map<string, string[]>();
  for (const id of stored) {
    const name = id.slice(id.lastIndexOf('.') + 1).replace(/#\d+$/, '');
    storedByName.set(name, [...(storedByName.get(name) ?? []), id]);
  }
  const [uses, done] = [new Map<string, number>(), new Set<unknown>()];
  const inOrder = all.map((verdict) => ({
    ...verdict,
    first: Math.min(...verdict.group.sites.slice(0, 1000).map(({ start }) => start)),
  }));
  for (const { group, renamed } of inOrder.sort(
    (a, b) => Number(b.group.isMet) - Number(a.group.isMet) || a.first - b.first,
  )) {
    if (!renamed || done.has(renamed)) continue;
    done.add(renamed);
    const ids = [...new Set(group.sites.flatMap((site) => idsOf(site, group.name)))].sort();
    const id = ids[0] ?? `:.${group.name}`;
    uses.set(id, (uses.get(id) ?? 0) + 1);
    renamed.id = uses.get(id)! > 1 ? `${id}#${uses.get(id)}` : id;
    renamed.formerIds = [...ids, ...(storedByName.get(group.name) ?? [])];
  }
}
