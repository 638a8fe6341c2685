// What other tools read, Closure and the minifier drop: comments for a bundler, and directives in functions. They
// travel as strings in a call that nothing knows, and are written back at the end.
//
//   import(/* @vite-ignore */ url)          →   import($probe(url, "$probe comment: @vite-ignore "))
//   function save() { 'use server'; … }     →   function save() { $probe("$probe directive:use server", save); … }
import type * as estree from 'estree';
import { IGNORE_HINT } from '../project/imports/hidden-imports.js';
import type { Project } from '../project/project.js';
import { isForOtherTools } from './directives.js';
import { Edits } from '../syntax/edits.js';
import type { EditStep } from './module-edits.js';
import { FUNCTIONS, parentOf, type Node } from '../syntax/tree.js';

export const BUNDLER_COMMENT = /@vite-ignore|\b(webpack|turbopack)[A-Z]\w+:/;
const MAY_HAVE_DIRECTIVE = /[)>]\s*\{(\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(["'])(?!use strict)[\w :-]+\2\s*[;\n}]/;

export const mayHaveHints = (code: string): boolean => BUNDLER_COMMENT.test(code) || MAY_HAVE_DIRECTIVE.test(code);

export function hintPrefix(probe: string, kind: 'comment' | 'directive'): string {
  return `${probe} ${kind}:`;
}

export function carryComments(
  edits: Edits,
  probe: string,
  isLinked: (specifier: string, comment: string) => boolean,
): void {
  const { tree } = edits;
  const comments = tree.comments.filter(({ value }) => BUNDLER_COMMENT.test(value));
  if (comments.length === 0) return;
  const calls = tree.all('ImportExpression', 'CallExpression', 'NewExpression');
  const byCall = new Map<(typeof calls)[number], string[]>();
  for (const { start, end, value } of comments) {
    const [call] = calls
      .filter((each) => each.start < start && end < each.end)
      .sort((a, b) => b.start - a.start || a.end - b.end);
    if (call) byCall.set(call, [...(byCall.get(call) ?? []), value.replaceAll('*/', '* /')]);
  }
  for (const [call, texts] of byCall) {
    const first = call.type === 'ImportExpression' ? call.source : call.arguments[0];
    const isWritten = call.type === 'ImportExpression' && first?.type === 'Literal';
    if (!first || first.type === 'SpreadElement' || (isWritten && isLinked(String(first.value), texts.join())))
      continue;
    if ((FUNCTIONS as readonly string[]).includes(first.type)) continue;
    edits.wrap(first, `${probe}((`, `), ${JSON.stringify(hintPrefix(probe, 'comment') + texts.join('*//*'))})`);
  }
}

/** Closure inlines neither a function that mentions itself nor one that it has to hand over. */
export function carryDirectives(edits: Edits, probe: string): void {
  for (const node of edits.tree.all(...FUNCTIONS)) {
    const statements = (node.body.type === 'BlockStatement' ? node.body.body : []) as estree.Directive[];
    const carried = statements.filter(({ directive }) => directive !== undefined && isForOtherTools(directive));
    const itself = node.type === 'FunctionDeclaration' && node.id ? `, ${node.id.name}` : '';
    for (const statement of carried)
      edits.replace(
        statement,
        `${probe}(${JSON.stringify(hintPrefix(probe, 'directive') + statement.directive)}${itself});`,
      );
    const holder: Node = parentOf(node);
    const isMethod =
      holder.type === 'MethodDefinition' || (holder.type === 'Property' && (holder.method || holder.kind !== 'init'));
    if (carried.length > 0 && node.type !== 'FunctionDeclaration' && !isMethod) edits.wrap(node, `${probe}(`, ')');
  }
}

export function carryHints(project: Project, probe: string): EditStep {
  return (code, id, parse) => {
    if (!mayHaveHints(code)) return undefined;
    const edits = new Edits(parse());
    carryComments(edits, probe, (specifier, comment) =>
      IGNORE_HINT.test(comment) ? project.resolveSource(specifier, id) !== undefined : !project.isExternal(specifier),
    );
    carryDirectives(edits, probe);
    return edits;
  };
}
