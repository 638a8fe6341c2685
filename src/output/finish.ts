import type * as estree from 'estree';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import { minify, type MinifyOptions } from 'oxc-minify';
import type ts from '#typescript';
import type { Markers } from '../closure/markers.js';
import { unwrap } from '../closure/restore.js';
import { inputError } from '../diagnostics/diagnostic.js';
import { Edits, type Mapped } from '../syntax/edits.js';
import { isType, parentOf, Tree, type Node } from '../syntax/tree.js';
import { targetName } from '../project/typescript/compiler-options.js';
import type { Format, Level } from '../project/options/options.js';
import { PURE, restoreFunctionNames } from './function-names.js';
import { addFinisherShields, removeFinisherShields } from './shields.js';
import { renameVariables } from './variable-names.js';

const FILE_NAMES = { esm: 'chunk.mjs', cjs: 'chunk.cjs', iife: 'chunk.js' };

/** What finishing needs of a `Project`. The app plugins have none. */
export interface FinishSettings {
  syntaxTarget: ts.ScriptTarget;
  options: { level: Level };
  asciiOnly?: boolean;
}

function constructorParameters(code: string): string[] {
  const tree = new Tree(code);
  const constructors = tree.all('MethodDefinition').filter(({ kind }) => kind === 'constructor');
  return constructors.flatMap(({ value }) => tree.scopes.getDeclaredVariables(value).map(({ name }) => name));
}

function settings(
  project: FinishSettings,
  code: string,
  toplevel: boolean,
  markers: Markers,
): Pick<MinifyOptions, 'compress' | 'mangle'> {
  const target = targetName(project.syntaxTarget);
  const keepNames = { function: true, class: true };
  switch (project.options.level) {
    case 'whitespace':
      return { compress: false, mangle: false };
    case 'simple':
      return {
        compress: { target, keepNames },
        mangle: { toplevel, keepNames, reserved: constructorParameters(code) },
      };
    case 'advanced':
      return { compress: { target, treeshake: { manualPureFunctions: [markers.pure] } }, mangle: { toplevel } };
  }
}

/** Whether a bundler can drop this argument of a PURE call, as it could drop the arrow that held it. */
function isDroppable(node: Node, markers: Markers): boolean {
  if (node.type === 'ArrayExpression')
    return node.elements.every((element) => !element || isDroppable(element, markers));
  if (node.type === 'ObjectExpression')
    return node.properties.every(
      (each) => each.type === 'Property' && !each.computed && isDroppable(each.value, markers),
    );
  if (node.type === 'UnaryExpression') return node.argument.type === 'Literal';
  if (node.type === 'TemplateLiteral') return !node.expressions.length;
  if (node.type === 'CallExpression') return node.callee.type === 'Identifier' && node.callee.name === markers.pure;
  return isType(node, ['Identifier', 'Literal', 'ArrowFunctionExpression', 'FunctionExpression']);
}

function restorePureCalls(minified: Mapped, markers: Markers): Mapped {
  if (!minified.code.includes(markers.pure)) return minified;
  const edits = new Edits(new Tree(minified.code));
  for (const marker of edits.tree.all('Identifier').filter(({ name }) => name === markers.pure)) {
    const call = parentOf(marker) as estree.SimpleCallExpression;
    const arrow = call.arguments[0] as estree.ArrowFunctionExpression;
    const { body } = arrow;
    const isOperand = parentOf(call).start === call.start && parentOf(call).type !== 'ExpressionStatement';
    const [open, close] = isOperand || parentOf(call).type === 'NewExpression' ? ['(', ')'] : ['', ''];
    const startsPlainly =
      isType(body, ['CallExpression', 'NewExpression']) && !/^(function|class|\{)/.test(edits.tree.textOf(body));
    if (startsPlainly && body.arguments.every((argument) => isDroppable(argument, markers)))
      unwrap(edits, call, body, open + PURE, close);
    else if (body.type !== 'BlockStatement' && isDroppable(body, markers)) unwrap(edits, call, body, '(', ')');
    else unwrap(edits, call, arrow, `${open}${PURE}(`, `)()${close}`);
  }
  return edits.after(minified);
}

/** Closure's own printing is 3 to 7% larger after gzip than a modern minifier's. */
export async function finish(
  project: FinishSettings,
  source: Mapped,
  format: Format,
  markers: Markers,
): Promise<Mapped> {
  const { code, maps } = project.options.level === 'whitespace' ? source : addFinisherShields(source, markers);
  const result = await minify(FILE_NAMES[format], code, {
    module: format === 'esm',
    sourcemap: !!maps,
    codegen: { legalComments: 'none', asciiOnly: project.asciiOnly },
    ...settings(project, code, format !== 'iife', markers),
  });
  const [error] = result.errors.filter(({ severity }) => severity === 'Error');
  if (error)
    throw inputError('invalid-output', `the optimised code is not valid: ${error.message}`, {
      remedy: 'build with --level simple, and report this',
    });
  const minified = { code: result.code, maps: maps && [result.map as SourceMapInput, ...maps] };
  const plain = restorePureCalls(removeFinisherShields(minified, markers), markers);
  if (project.options.level !== 'advanced') return plain;
  const named = restoreFunctionNames(plain, markers, format !== 'iife');
  return renameVariables({ code: named.code, maps: named.maps }, format !== 'iife', named.given);
}
