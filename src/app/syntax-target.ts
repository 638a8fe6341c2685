// Bundlers name their targets by browser, or not at all. The syntax that a bundle uses says what its readers can run.
import ts from '#typescript';
import { CLASSES, FUNCTIONS, type Tree } from '../link/tree.js';

const { ES2015, ES2016, ES2017, ES2018, ES2019, ES2020, ES2021, ES2022 } = ts.ScriptTarget;

/** Newest first, the editions that added syntax which a minifier can put to use. */
const SIGNS: [ts.ScriptTarget, (tree: Tree) => boolean][] = [
  [ES2022, (tree) => tree.all('PropertyDefinition', 'StaticBlock').length > 0],
  [ES2021, (tree) => tree.all('AssignmentExpression').some(({ operator }) => /^(\|\||&&|\?\?)=$/.test(operator))],
  [ES2020, (tree) => tree.all('ChainExpression').length > 0],
  [ES2020, (tree) => tree.all('LogicalExpression').some(({ operator }) => operator === '??')],
  [ES2019, (tree) => tree.all('CatchClause').some(({ param }) => !param)],
  [
    ES2018,
    (tree) => tree.all('ObjectExpression').some(({ properties }) => properties.some(({ type }) => type !== 'Property')),
  ],
  [ES2017, (tree) => tree.all(...FUNCTIONS).some((node) => node.async)],
  [ES2016, (tree) => tree.all('BinaryExpression').some(({ operator }) => operator === '**')],
  [ES2015, (tree) => tree.all('ArrowFunctionExpression', 'TemplateLiteral', 'ForOfStatement', ...CLASSES).length > 0],
  [ES2015, (tree) => tree.all('VariableDeclaration').some(({ kind }) => kind !== 'var')],
];

/** The newest edition whose syntax the code uses, or undefined if it may be meant for ES5. */
export function syntaxTargetOf(trees: readonly Tree[]): ts.ScriptTarget | undefined {
  return SIGNS.find(([, isUsedIn]) => trees.some(isUsedIn))?.[0];
}
