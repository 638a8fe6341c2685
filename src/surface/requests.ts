import ts from '#typescript';
import type { Project } from '../project/project.js';
import { isMember, type MemberDeclaration } from './members.js';
import { enclosingDeclare, hasTag, isPrivate, isStripped, saysInternal } from './visibility.js';

/** A member that the user has asked to keep in the source. */
export interface Request {
  name: string;
  declaration: ts.Declaration;
  /** What bears the tag or the `declare`. */
  by: ts.Node;
  text: string;
  /** Documentation tools tag whole types `@public`, which says that whoever gets such an object may use it. */
  isForHolders?: boolean;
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

function requestFor(
  project: Project,
  tags: readonly string[],
  declaration: ts.Declaration,
): Pick<Request, 'by' | 'text' | 'isForHolders'> | undefined {
  const declared = enclosingDeclare(declaration);
  // What a declared variable, function or module has is another's, and keeps its name as it arrives.
  const isOurs =
    declared &&
    (ts.isClassElement(declared) || ts.isInterfaceDeclaration(declared) || ts.isTypeAliasDeclaration(declared));
  if (isOurs && !isStripped(project, declaration) && !narrowsInherited(project, declaration))
    return { by: declared, text: 'it stands under `declare`' };
  for (const tag of tags) {
    const isHidden = (node: ts.Node): boolean => isMember(node) && (isPrivate(node) || saysInternal(node));
    const isCovered = ![declaration, ...holdersOf(declaration)].some(isHidden) && !saysInternal(declaration);
    const own = ts.isPropertyAccessExpression(declaration)
      ? ts.findAncestor(declaration, ts.isStatement)!
      : declaration;
    const by = [own, ...(isCovered ? holdersOf(declaration) : [])].find((each) => hasTag(each, tag));
    if (by) return { by, text: `this is tagged @${tag}`, isForHolders: tag === 'public' && by !== own };
  }
  return undefined;
}

/** The targets of statements such as `compute.cache = new Map();`, which declare a member too. */
function assignedMembers({ statements }: ts.SourceFile): ts.PropertyAccessExpression[] {
  return statements.flatMap((statement) => {
    const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    return expression && ts.isBinaryExpression(expression) && ts.isPropertyAccessExpression(expression.left)
      ? expression.left
      : [];
  });
}

export function findRequests(
  project: Project,
  tags: readonly string[],
  members: readonly MemberDeclaration[],
): Request[] {
  const files = [...project.sources];
  const tagsByFile = new Map(files.map((file) => [file, tags.filter((tag) => file.text.includes(`@${tag}`))]));
  return [...members, ...files.flatMap(assignedMembers)].flatMap((declaration) => {
    const request = requestFor(project, tagsByFile.get(declaration.getSourceFile())!, declaration);
    return request ? { ...request, name: declaration.name.text, declaration } : [];
  });
}
