// What the syntax of some code proves about the engines that run it. Engines gained the editions out of order: class
// fields came before `?.`, and `||=` before a `?.` that worked. So an edition counts only by the features that an
// optimiser could put to use.
import ts from '#typescript';
import { CLASSES, FUNCTIONS, type Tree } from '../syntax/tree.js';

const { ES2015, ES2016, ES2017, ES2018, ES2019, ES2020, ES2021 } = ts.ScriptTarget;

const NEW_IN_ES2015 = ['ArrowFunctionExpression', 'TemplateLiteral', 'ForOfStatement', ...CLASSES] as const;
const PATTERNS = ['ObjectPattern', 'ArrayPattern', 'AssignmentPattern', 'RestElement', 'SpreadElement'] as const;

const hasChain = (tree: Tree): boolean => tree.all('ChainExpression').length > 0;

/** Newest first. Each edition needs all of its signs. */
const SIGNS: [ts.ScriptTarget, ...((tree: Tree) => boolean)[]][] = [
  [
    ES2021,
    hasChain,
    (tree) => tree.all('AssignmentExpression').some(({ operator }) => /^(\|\||&&|\?\?)=$/.test(operator)),
  ],
  [ES2020, hasChain],
  [ES2019, (tree) => tree.all('PropertyDefinition').length > 0],
  [ES2019, (tree) => tree.all('LogicalExpression').some(({ operator }) => operator === '??')],
  [ES2019, (tree) => tree.all('CatchClause').some(({ param }) => !param)],
  [
    ES2018,
    (tree) => tree.all('ObjectExpression').some(({ properties }) => properties.some(({ type }) => type !== 'Property')),
  ],
  [ES2017, (tree) => tree.all(...FUNCTIONS).some((node) => node.async)],
  [ES2016, (tree) => tree.all('BinaryExpression').some(({ operator }) => operator === '**')],
  [ES2015, (tree) => tree.all(...NEW_IN_ES2015, ...PATTERNS, 'YieldExpression').length > 0],
  [ES2015, (tree) => tree.all('VariableDeclaration').some(({ kind }) => kind !== 'var')],
];

/** The newest edition that an optimiser may write, or undefined if the code may be meant for ES5. */
export function syntaxTargetOf(trees: readonly Tree[]): ts.ScriptTarget | undefined {
  return SIGNS.find(([, ...signs]) => signs.every((isIn) => trees.some(isIn)))?.[0];
}
