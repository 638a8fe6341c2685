import path from 'node:path';
import ts from '#typescript';
import type { Site } from '../flow/member.js';
import type { Shape } from '../flow/shape.js';
import { toPosix } from '../project/paths.js';
import type { Project } from '../project/project.js';
import type { Group } from './groups.js';

/** A property that gets a new name. */
export interface Renamed {
  name: string;
  index: number;
  /** The same from build to build, for the name cache: `src/queue.ts:Queue.items`. */
  id: string;
  /** Whose names it could meet: none, those of a consumer who extends its object, or those of an object's owner. */
  exposure: 'internal' | 'extendable' | 'guest';
  /** Two properties that have a family in common may be on one object, and need different names. */
  families: number[];
}

function withHeirs(shapes: Iterable<Shape>): Set<Shape> {
  const all = new Set(shapes);
  for (const shape of all) for (const heir of shape.heirs) all.add(heir);
  return all;
}

/** The platform's own classes have no `$` members, whereas another package's may have been renamed as ours are. */
function extendsOthers({ node, heap }: Shape): boolean {
  const clause =
    node && ts.isClassLike(node)
      ? node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
      : undefined;
  const file =
    clause && heap.checker.getSymbolAtLocation(clause.types[0]!.expression)?.valueDeclaration?.getSourceFile();
  return !file || !heap.project.program.isSourceFileDefaultLibrary(file);
}

function isGuest(shape: Shape): boolean {
  if (shape.kind === 'outside') return shape === shape.heap.data;
  if (!shape.outerBases.some(({ kind }) => kind === 'outside')) return false;
  return [...shape.lineage].some(
    (each) => each.outerBases.length && !each.bases.elements.length && extendsOthers(each),
  );
}

/** Whether it may be looked for on any object that has left, as in `(value as Impl).brand`, and not only on its own. */
function mayProbe({ checker }: Project, { sites, declarations }: Group): boolean {
  const isCast = (node: ts.Node | undefined): boolean =>
    !!node && (ts.isAssertionExpression(node) || (ts.isParenthesizedExpression(node) && isCast(node.expression)));
  const hasCastReceiver = ({ node: { parent } }: Site): boolean => {
    if (!ts.isPropertyAccessExpression(parent)) return false;
    const variable = ts.isIdentifier(parent.expression)
      ? checker.getSymbolAtLocation(parent.expression)?.valueDeclaration
      : undefined;
    return (
      isCast(parent.expression) || (!!variable && ts.isVariableDeclaration(variable) && isCast(variable.initializer))
    );
  };
  const isOfInterface = declarations.some(
    ({ parent }) => ts.isInterfaceDeclaration(parent) || ts.isTypeLiteralNode(parent),
  );
  return sites.some((site) => site.isUsedOutside) && (isOfInterface || sites.some(hasCastReceiver));
}

function idOf({ manifest }: Project, { name, declarations, sites }: Group): string {
  const ids = (declarations.length ? declarations : sites.map(({ node }) => node)).map((node) => {
    const owner = ts.findAncestor(
      node.parent,
      (each) => !ts.isPropertyAccessExpression(each) && !!(each as ts.NamedDeclaration).name,
    ) as ts.NamedDeclaration | undefined;
    return `${toPosix(path.relative(manifest.root, node.getSourceFile().fileName))}:${owner?.name?.getText() ?? ''}.${name}`;
  });
  return ids.sort()[0]!;
}

export function describeRenamed(project: Project, groups: Group[]): Renamed[] {
  const typeIds = new Map<ts.Node, number>();
  const typeFamily = (member: ts.Node): number => {
    const type = ts.isParameter(member) ? member.parent.parent : member.parent;
    if (!typeIds.has(type)) typeIds.set(type, -1 - typeIds.size);
    return typeIds.get(type)!;
  };
  const exposed = [
    ...new Set(
      groups.flatMap(({ slots }) =>
        slots.flatMap(({ shape }) => (shape.reach || shape.kind === 'outside' ? shape.id : [])),
      ),
    ),
  ];
  const uses = new Map<string, number>();
  return groups.map((group, index) => {
    const shapes = [...withHeirs(group.slots.map(({ shape }) => shape))];
    const isExposed =
      group.sites.some((site) => site.isUsedOutside) ||
      shapes.some((shape) => shape.reach || shape.kind === 'outside' || shape.outerBases.length);
    const id = idOf(project, group);
    uses.set(id, (uses.get(id) ?? 0) + 1);
    return {
      name: group.name,
      index,
      id: uses.get(id)! > 1 ? `${id}#${uses.get(id)}` : id,
      exposure: shapes.some(isGuest) ? 'guest' : isExposed ? 'extendable' : 'internal',
      families: [
        ...shapes.map((shape) => shape.id),
        ...new Set(group.declarations.map(typeFamily)),
        ...(mayProbe(project, group) ? exposed : []),
      ],
    };
  });
}
