// Bundlers and minifiers write modules in many ways, and the back end reads one:
//
//   export const a = `x`;               const a = "x";
//   export default class {}      →      class $default {}
//                                       export { a, $default as default };
import type * as estree from 'estree';
import { Edits } from '../syntax/edits.js';
import { parentOf, type Tree } from '../syntax/tree.js';

function unexportDefault(edits: Edits, statement: estree.ExportDefaultDeclaration, spareName: string): string {
  const { declaration } = statement;
  if (declaration.type !== 'FunctionDeclaration' && declaration.type !== 'ClassDeclaration') {
    // The expression may stand in brackets, so only the keywords go.
    const end = endOfWord(edits.tree, 'default', statement.start);
    edits.replace({ start: statement.start, end }, `const ${spareName}=`);
    return spareName;
  }
  edits.replace({ start: statement.start, end: declaration.start }, '');
  if (declaration.id) return declaration.id.name;
  const keyword = declaration.type === 'ClassDeclaration' ? 'class' : declaration.generator ? '*' : 'function';
  edits.text.appendLeft(endOfWord(edits.tree, keyword, declaration.start), ` ${spareName} `);
  return spareName;
}

function endOfWord({ code, comments }: Tree, word: string, from: number): number {
  let at = code.indexOf(word, from);
  while (comments.some(({ start, end }) => start <= at && at < end)) at = code.indexOf(word, at + 1);
  return at + word.length;
}

function listExports(edits: Edits, prefix: string): void {
  const { tree } = edits;
  const list: string[] = [];
  for (const statement of tree.root.body) {
    if (statement.type === 'ExportDefaultDeclaration')
      list.push(`${unexportDefault(edits, statement, `default${prefix}`)} as default`);
    if (statement.type !== 'ExportNamedDeclaration' || !statement.declaration) continue;
    const { declaration } = statement;
    edits.replace({ start: statement.start, end: declaration.start }, '');
    if (declaration.type !== 'VariableDeclaration') list.push(declaration.id.name);
    else list.push(...tree.scopes.getDeclaredVariables(declaration).map(({ name }) => name));
  }
  if (list.length) edits.text.append(`\nexport{${list.join()}};`);
}

/** oxc writes every string in backticks, where it is no longer a literal to Closure or to the analysis. */
function quoteTemplates(edits: Edits): void {
  for (const node of edits.tree.all('TemplateLiteral')) {
    const parent = parentOf(node);
    const isTagged = parent.type === 'TaggedTemplateExpression' && parent.quasi === node;
    // As a statement, a string could become a directive.
    if (node.expressions.length || isTagged || parent.type === 'ExpressionStatement') continue;
    edits.replace(node, JSON.stringify(node.quasis[0]!.value.cooked));
  }
}

/** The back end moves re-exports and spells `#a` as a word, which needs the semicolons and spaces that minifiers omit. */
function separate(edits: Edits): void {
  const { tree } = edits;
  for (const { source, end } of tree.all('ExportNamedDeclaration', 'ExportAllDeclaration'))
    if (source && tree.code[end - 1] !== ';') edits.text.appendLeft(end, ';');
  for (const { start } of tree.all('PrivateIdentifier'))
    if (/\w/.test(tree.code[start - 1]!)) edits.text.appendLeft(start, ' ');
}

export function directivesOf(body: estree.Node[]): estree.Directive[] {
  return body.filter((node): node is estree.Directive => 'directive' in node);
}

/** The file's directives and its `#!` line go too. `surroundings` has them for the finished file. */
export function normalise(tree: Tree, prefix: string): Edits {
  const edits = new Edits(tree);
  if (tree.code.startsWith('#!')) edits.replace({ start: 0, end: 2 }, '//');
  for (const directive of directivesOf(tree.root.body)) edits.replace(directive, ';');
  listExports(edits, prefix);
  quoteTemplates(edits);
  separate(edits);
  return edits;
}

export function spelledOut(node: estree.Node | null | undefined): string | undefined {
  if (node?.type === 'Literal') return String(node.value);
  return node?.type === 'TemplateLiteral' && !node.expressions.length ? node.quasis[0]!.value.cooked! : undefined;
}

/** The specifiers that a module imports from, where they are spelled out. */
export function specifiersIn(tree: Tree, only?: 'static'): string[] {
  const nodes = [
    ...tree.all('ImportDeclaration', 'ExportNamedDeclaration', 'ExportAllDeclaration'),
    ...(only ? [] : tree.all('ImportExpression')),
  ];
  return nodes.flatMap(({ source }) => spelledOut(source) ?? []);
}
