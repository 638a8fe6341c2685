import ts from '#typescript';
import type { Project } from '../project/project.js';
import type { Trail } from './trail.js';
import { enclosingDeclare, hasTag, isPrivate, isStripped, saysInternal } from './visibility.js';

/** The names that the user has asked to keep, in the source or by an option. */
export interface Requests {
  forDeclaration(declaration: ts.Declaration): Trail | undefined;
  forName(name: string): Trail | undefined;
}

/** The type, class or variable whose tag covers a member, through any nested literals. */
function holdersOf(member: ts.Node): ts.Node[] {
  const holders: ts.Node[] = [];
  let node = ts.isParameter(member) ? member.parent.parent : member.parent;
  for (; !ts.isSourceFile(node) && !ts.isBlock(node) && !ts.isModuleBlock(node); node = node.parent) {
    holders.push(node);
    if (ts.isClassDeclaration(node)) break;
  }
  return holders;
}

/** `declare` on a field that the class inherits only narrows its type. */
function narrowsInherited({ checker }: Project, declaration: ts.Declaration): boolean {
  if (
    !ts.isPropertyDeclaration(declaration) ||
    !ts.isIdentifier(declaration.name) ||
    enclosingDeclare(declaration.parent)
  )
    return false;
  const { text } = declaration.name;
  return !!checker
    .getTypeAtLocation(declaration.parent)
    .getBaseTypes()
    ?.some((base) => base.getProperty(text));
}

function taggedRequest(project: Project, tags: readonly string[], declaration: ts.Declaration): Trail | undefined {
  if (ts.isSourceFile(declaration)) return undefined;
  const declared = !isStripped(project, declaration) && enclosingDeclare(declaration);
  if (declared && !narrowsInherited(project, declaration)) return { node: declared, text: 'it stands under `declare`' };
  for (const tag of tags) {
    const isCovered = !isPrivate(declaration) && !saysInternal(declaration);
    const own =
      ts.isPropertyAccessExpression(declaration) || ts.isBinaryExpression(declaration)
        ? ts.findAncestor(declaration, ts.isStatement)!
        : declaration;
    const node = [own, ...(isCovered ? holdersOf(declaration) : [])].find((each) => hasTag(each, tag));
    if (node) return { node, text: `this is tagged @${tag}` };
  }
  return undefined;
}

export function findRequests(project: Project, tags: readonly string[], named: ReadonlyMap<string, Trail>): Requests {
  const known = new Map<ts.Declaration, Trail | undefined>();
  const tagsByFile = new Map(
    [...project.sources].map((file) => [file, tags.filter((tag) => file.text.includes(`@${tag}`))]),
  );
  return {
    forDeclaration(declaration) {
      if (!known.has(declaration)) {
        const possible = tagsByFile.get(declaration.getSourceFile());
        known.set(declaration, possible && taggedRequest(project, possible, declaration));
      }
      return known.get(declaration);
    },
    forName(name) {
      const pattern = project.options.keep.find((each) =>
        typeof each === 'string' ? each === name : name.search(each) >= 0,
      );
      return pattern === undefined ? named.get(name) : { text: `it matches --keep ${pattern}` };
    },
  };
}
