// Imports that Rollup cannot follow become imports that it can:
//
//   import(`./${name}.js`)   →   ((s) => { switch (s) { case "./en.js": return import("./en.js"); }
//                                          return import(s); })(`./${name}.js`)
//   require('./data.json')   →   $required0         with    import $required0 from './data.json';
import {
  IGNORE_HINT,
  MAY_HIDE_IMPORTS,
  matcherOf,
  specifiersMatching,
  type SpecifierPattern,
} from '../project/imports/hidden-imports.js';
import { isInNodeModules, isSourcePath } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import { Edits } from '../syntax/edits.js';
import { Tree, type Node } from '../syntax/tree.js';

function patternOf(node: Node): SpecifierPattern {
  if (node.type === 'Literal') return [String(node.value)];
  if (node.type === 'TemplateLiteral')
    return node.quasis.flatMap(({ value, tail }) => (tail ? [value.cooked!] : [value.cooked!, undefined]));
  const isSum = node.type === 'BinaryExpression' && node.operator === '+';
  return isSum ? [...patternOf(node.left), ...patternOf(node.right)] : [undefined];
}

function spellOutImports(edits: Edits, id: string, known: readonly string[], variable: string): void {
  const { tree } = edits;
  for (const node of tree.all('ImportExpression')) {
    const pattern = patternOf(node.source);
    if (!pattern.includes(undefined) || !pattern[0]?.startsWith('.') || IGNORE_HINT.test(tree.textOf(node))) continue;
    const specifiers = isInNodeModules(id)
      ? specifiersMatching(pattern, id, (file) => !isSourcePath(file))
      : known.filter((specifier) => matcherOf(pattern).test(specifier));
    if (specifiers.length === 0) continue;
    const cases = specifiers.map((each) => JSON.stringify(each)).map((each) => `case ${each}: return import(${each});`);
    // What no module matches is looked for at run time, and fails there as it did.
    const parameters = node.options ? `${variable}, ${variable}options` : variable;
    const load = `(${parameters}) => { switch (${variable}) { ${cases.join(' ')} } return import(${parameters}); }`;
    edits.replace({ start: node.start, end: node.start + 'import'.length }, `(${load})`);
  }
}

function importRequired(edits: Edits, project: Project, id: string, known: readonly string[], variable: string): void {
  const { tree } = edits;
  for (const [at, call] of tree.all('CallExpression').entries()) {
    const [specifier, ...rest] = call.arguments.flatMap(patternOf);
    if (tree.textOf(call.callee) !== 'require' || rest.length > 0 || !known.includes(specifier!)) continue;
    const file = tree.variableOf(call.callee) ? undefined : project.resolveFile(specifier!, id);
    if (!file) continue;
    const hasNamedExports = !file.endsWith('.json') && /^\s*export\b(?!\s*=)/m.test(readText(file));
    const isOneValue = !hasNamedExports || /^\s*export\s*=/m.test(readText(file));
    edits.replace(call, variable + at);
    edits.text.append(`\nimport ${isOneValue ? '' : '* as '}${variable}${at} from ${JSON.stringify(specifier)};`);
  }
}

/** The edits that spell out a module's hidden imports, if it may have any. */
export function revealImports(
  project: Project,
  code: string,
  id: string,
  parse = () => new Tree(code),
): Edits | undefined {
  const known = project.hiddenImports.get(id) ?? [];
  if ((known.length === 0 && !isInNodeModules(id)) || id.endsWith('.json') || !MAY_HIDE_IMPORTS.test(code))
    return undefined;
  const edits = new Edits(parse());
  let variable = 'required';
  while (code.includes(variable)) variable += '_';
  spellOutImports(edits, id, known, variable);
  // In plain JavaScript, the CommonJS plugin has done this.
  if (isSourcePath(id)) importRequired(edits, project, id, known, variable);
  return edits;
}
