// Keeps a place for what TypeScript would erase, and gives enums the form that Closure knows:
//
//   interface Box {}   x as Box   enum Gear { Low }
//   →   /*mark*/ ;     /*mark*/ (x)   /*mark*/ const Gear = { Low: 0 }; Gear[0] = "Low";
import ts from '#typescript';
import { bottomUp } from '../../emit/rewrite.js';
import { isErasedEnum } from '../../jsdoc/enums.js';
import { isIdentifierName } from '../../jsdoc/identifiers.js';
import { isPlainEnum } from '../../project/typescript/constants.js';
import type { Project } from '../../project/project.js';
import type { Marks } from '../comments/marks.js';

const { factory } = ts;

export function isAmbient(node: ts.Node): boolean {
  const isDeclared = (ancestor: ts.Node): boolean =>
    ts.canHaveModifiers(ancestor) &&
    (ts.getModifiers(ancestor)?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword) ?? false);
  return node.getSourceFile().isDeclarationFile || ts.findAncestor(node, isDeclared) !== undefined;
}

/** The statement at which a module declares an interface or alias. One that merges into a class has none. */
export function typeStatementOf(symbol: ts.Symbol): ts.Statement | undefined {
  if (symbol.flags & ts.SymbolFlags.Class || symbol.declarations?.some(isAmbient)) return undefined;
  const first = symbol.declarations?.find((node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node));
  return first && ts.isSourceFile(first.parent) ? first : undefined;
}

/** Whether a statement is the last block of a namespace that its module exports, whose members are declared behind it. */
export function endsTypedNamespace(checker: ts.TypeChecker, node: ts.Node): node is ts.ModuleDeclaration {
  const isExported = ts.isModuleDeclaration(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export;
  const symbol = isExported && !isAmbient(node) ? checker.getSymbolAtLocation(node.name) : undefined;
  return symbol?.declarations?.findLast(ts.isModuleDeclaration) === node;
}

export function becomesClosureEnum({ program, checker }: Project, node: ts.EnumDeclaration): boolean {
  const symbol = checker.getSymbolAtLocation(node.name)!;
  return !isAmbient(node) && !isErasedEnum(program, symbol) && isPlainEnum(checker, node);
}

function withCommentsOf<Node extends ts.Node>(node: Node, source: ts.Node): Node {
  return ts.setTextRange(node, source);
}

function literal(value: string | number): ts.Expression {
  if (typeof value === 'string') return factory.createStringLiteral(value);
  if (value >= 0 && !Object.is(value, -0)) return factory.createNumericLiteral(value);
  return factory.createPrefixUnaryExpression(ts.SyntaxKind.MinusToken, literal(-value));
}

function lowerEnum(checker: ts.TypeChecker, node: ts.EnumDeclaration, marks: Marks): ts.Statement[] {
  const members = node.members.map((member) => ({
    member,
    name: checker.getSymbolAtLocation(member.name)!.name,
    value: checker.getConstantValue(member)!,
  }));
  const properties = members.map(({ member, name, value }) => {
    const key = isIdentifierName(name) ? name : factory.createStringLiteral(name);
    return withCommentsOf(factory.createPropertyAssignment(key, literal(value)), member);
  });
  const object = factory.createObjectLiteralExpression(properties, true);
  const statement = factory.createVariableStatement(
    node.modifiers?.filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword),
    factory.createVariableDeclarationList(
      [factory.createVariableDeclaration(node.name.text, undefined, undefined, object)],
      ts.NodeFlags.Const,
    ),
  );
  const reverse = members
    .filter(({ value }) => typeof value === 'number')
    .map(({ name, value }) => {
      const slot = factory.createElementAccessExpression(factory.createIdentifier(node.name.text), literal(value));
      return factory.createExpressionStatement(factory.createAssignment(slot, literal(name)));
    });
  return [marks.add(withCommentsOf(statement, node), node), ...reverse];
}

export function lowerDeclarations(project: Project, marks: Marks): ts.TransformerFactory<ts.SourceFile> {
  const { checker } = project;
  const lower = (statement: ts.Statement): ts.Statement | ts.Statement[] => {
    const source = ts.getOriginalNode(statement);
    if (ts.isEnumDeclaration(source))
      return becomesClosureEnum(project, source) ? lowerEnum(checker, source, marks) : statement;
    if (endsTypedNamespace(checker, source)) return [statement, marks.add(factory.createEmptyStatement(), source)];
    if (!ts.isInterfaceDeclaration(source) && !ts.isTypeAliasDeclaration(source)) return statement;
    const isFirst = typeStatementOf(checker.getSymbolAtLocation(source.name)!) === source;
    return isFirst ? marks.add(withCommentsOf(factory.createEmptyStatement(), source), source) : statement;
  };
  return () => (file) =>
    factory.updateSourceFile(
      file,
      ts.setTextRange(factory.createNodeArray(file.statements.flatMap(lower)), file.statements),
    );
}

/** Closure allows no cast on what is assigned to. */
export function isAssignedTo(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  const isWrapper = [
    ts.isParenthesizedExpression,
    ts.isAssertionExpression,
    ts.isNonNullExpression,
    ts.isArrayLiteralExpression,
    ts.isObjectLiteralExpression,
    ts.isPropertyAssignment,
    ts.isShorthandPropertyAssignment,
    ts.isSpreadElement,
    ts.isSpreadAssignment,
  ].some((test) => test(parent));
  return ts.isDeleteExpression(parent) || (isWrapper && isAssignedTo(parent));
}

/** There Closure takes a cast for a comment on the whole chain, unless it stands in parentheses of its own. */
function startsOptionalChain(node: ts.Node): boolean {
  const { parent } = node;
  const isLink =
    ts.isPropertyAccessExpression(parent) ||
    ts.isElementAccessExpression(parent) ||
    ts.isCallExpression(parent) ||
    ts.isNonNullExpression(parent);
  return isLink && parent.expression === node && (ts.isOptionalChain(parent) || startsOptionalChain(parent));
}

export function lowerCasts(marks: Marks): ts.TransformerFactory<ts.SourceFile> {
  const casts = new Set<ts.Node>();
  return bottomUp((node, source) => {
    if (ts.isParenthesizedExpression(node) && casts.has(node.expression) && !startsOptionalChain(source))
      return node.expression;
    if (!ts.isAssertionExpression(node) || ts.isConstTypeReference(node.type) || isAssignedTo(source)) return node;
    const cast = marks.add(factory.createParenthesizedExpression(node.expression), source);
    casts.add(cast);
    return cast;
  });
}
