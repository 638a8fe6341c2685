import ts from '#typescript';
import { isForeign, isPrivate, isStripped } from '../surface/visibility.js';
import type { Heap } from './heap.js';

/** How a member looks from outside. */
export interface Standing {
  /** Why the `.d.ts` leaves it out. A `class` member belongs to a class that the `.d.ts` does not show. */
  hiding?: 'private' | 'internal' | 'class';
  /** Whether the surface has this very declaration, or only some member of the same name. */
  listed?: 'declared' | 'named';
  isForeign: boolean;
  isRequested: boolean;
}

function classOf(member: ts.Node): ts.ClassLikeDeclaration | undefined {
  const owner = ts.isParameter(member) ? member.parent.parent : member.parent;
  return owner && ts.isClassLike(owner) ? owner : undefined;
}

/** A class of bare fields is often just a type for data that arrives from elsewhere. */
function hasBehaviour(owner: ts.ClassLikeDeclaration | undefined): boolean {
  return (
    !!owner?.members.some((member) => ts.isMethodDeclaration(member) || isPrivate(member)) ||
    !!owner?.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
  );
}

function hidingOf(
  { project, surface }: Heap,
  name: string,
  declarations: readonly ts.Declaration[],
): Standing['hiding'] {
  const isNamed = surface.byName.has(name);
  if (!declarations.length || (isNamed && project.typesFile)) return undefined;
  if (declarations.some(isPrivate)) return 'private';
  const stripped = declarations.filter((declaration) => isStripped(project, declaration));
  // An internal member of a class that is not public can still fill a public interface.
  const isOfPublicType = (member: ts.Node): boolean =>
    !!ts.forEachChild(classOf(member) ?? member.parent, (sibling) => surface.byDeclaration.has(sibling));
  if (stripped.length && (!isNamed || stripped.every(isOfPublicType))) return 'internal';
  return !isNamed && declarations.every((declaration) => hasBehaviour(classOf(declaration))) ? 'class' : undefined;
}

function compute(heap: Heap, name: string, declarations: readonly ts.Declaration[]): Standing {
  const { project, surface, requests } = heap;
  const foreign = declarations.some((declaration) => isForeign(project, declaration));
  const isRequested =
    !!requests.forName(name) || declarations.some((declaration) => requests.forDeclaration(declaration));
  const isDeclared = declarations.some((declaration) => surface.byDeclaration.has(declaration));
  return {
    hiding: foreign || isRequested || isDeclared ? undefined : hidingOf(heap, name, declarations),
    listed: isDeclared ? 'declared' : surface.byName.has(name) ? 'named' : undefined,
    isForeign: foreign,
    isRequested,
  };
}

export function standingOf(heap: Heap, name: string, declarations: readonly ts.Declaration[]): Standing {
  return heap.once(declarations.length ? declarations : `standing ${name}`, () => compute(heap, name, declarations));
}
