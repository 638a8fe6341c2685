import type * as estree from 'estree';
import ts from '#typescript';
import { Edits, type Mapped } from '../syntax/edits.js';
import { isAssigned } from '../syntax/positions.js';
import { enclosing, FUNCTIONS, isCallee, isType, parentOf, plainKey, Tree, type Node } from '../syntax/tree.js';
import { Rejection } from './failure.js';
import type { Removed } from './shielding.js';
import type { Markers } from './markers.js';
import { checkMembers } from './member-check.js';
import { expandLogicalAssignments } from './newer-syntax.js';
import { removeFiller } from './shields/patterns.js';

type Call = estree.SimpleCallExpression;

const before = (outer: Node, inner: Node): { start: number; end: number } => ({ start: outer.start, end: inner.start });
const behind = (inner: Node, outer: Node): { start: number; end: number } => ({ start: inner.end, end: outer.end });

/** Keeps `inner` and replaces the rest of `outer`. */
export function unwrap(edits: Edits, outer: Node, inner: Node, open: string, close: string): void {
  edits.replace(before(outer, inner), open);
  edits.replace(behind(inner, outer), close);
}

/** Whether `a.b` or a global would mean more here than its value. */
function takesReference(node: Node): boolean {
  return isCallee(node) || isAssigned(node) || (parentOf(node) as estree.UnaryExpression).operator === 'typeof';
}

/** A function that stands here needs no parentheses. The minifier would keep them, as a hint to compile it early. */
function isHeld(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === 'CallExpression') return parent.callee !== node;
  return isType(parent, ['VariableDeclarator', 'AssignmentExpression', 'Property', 'ArrayExpression']);
}

export function restoreUse(edits: Edits, call: Call): void {
  const [value, ...mentioned] = call.arguments as Node[];
  // Closure may have put any expression in the place of a mentioned variable. The minifier drops what has no effect.
  const effects = mentioned.filter((node) => node.type !== 'Identifier' && node.type !== 'ThisExpression');
  if (effects.length) unwrap(edits, call, { ...call, start: value!.start, end: call.end - 1 }, '(', ')');
  else if (isType(value, FUNCTIONS) && isHeld(call)) unwrap(edits, call, value, ' ', '');
  else unwrap(edits, call, value!, takesReference(call) ? '(0,' : '(', ')');
}

/** The text around a value on the right of `=`. */
function assigning(before: string, value: Node, after: string): [string, string] {
  return value.type === 'SequenceExpression' ? [`${before}(`, `)${after}`] : [before, after];
}

function restoreStaticInitialiser(edits: Edits, key: estree.Identifier, markers: Markers): void {
  const member = parentOf(key) as estree.MethodDefinition;
  if (key.name.startsWith(markers.block)) return edits.replace({ start: key.start, end: member.value.body.start }, '');
  const siblings = (parentOf(member) as estree.ClassBody).body;
  const { value } = siblings[siblings.indexOf(member) + 1] as estree.MethodDefinition;
  const [statement] = value.body.body;
  edits.replace(member, '');
  if (statement?.type === 'ReturnStatement' && statement.argument)
    return unwrap(edits, value, statement.argument, ...assigning('=', statement.argument, ';'));
  edits.replace(before(value, value.body), '=(()=>');
  edits.wrap(value, '', ')();');
}

/** One keyword lets the minifier join neighbours. Closure has already given up errors on use before declaration. */
function unifyDeclarations(edits: Edits): void {
  for (const node of edits.tree.root.body) {
    if (node.type === 'VariableDeclaration' && node.kind !== 'var')
      edits.replace({ start: node.start, end: node.start + node.kind.length }, 'var');
  }
}

/** Where the code stood that a numbered marker was made for. */
const offsetIn = (name: string, marker: string): number => Number(name.slice(marker.length));

function privateName(use: Node, name: string, markers: Markers, { chunk }: Removed): string {
  let body = enclosing(use, ['ClassBody']);
  while (body && !body.body.some((member) => plainKey(member)?.name === name)) body = enclosing(body, ['ClassBody']);
  const places = [{ chunk, offset: offsetIn(name, markers.private) }];
  if (!body) throw new Rejection('it moved the use of a #private member out of its class', places);
  return `#${name}`;
}

class Exports {
  readonly list: string[] = [];
  readonly variables: string[] = [];
  private readonly reassigned: Set<string>;
  private readonly declared: Set<string>;

  constructor(
    private readonly edits: Edits,
    private readonly statements: Node[],
    private readonly markers: Markers,
  ) {
    const { tree } = edits;
    const ids = statements.flatMap((node) =>
      node.type === 'VariableDeclaration' ? node.declarations.map(({ id }) => id) : 'id' in node ? [node.id] : [],
    );
    this.declared = new Set(ids.map((id) => tree.textOf(id!)));
    this.reassigned = new Set(
      tree.all('Identifier').flatMap((node) => (this.declared.has(node.name) && isAssigned(node) ? node.name : [])),
    );
  }

  /** Closure may have replaced the variable by its value, or by another variable that changes later. */
  restoreConstant(call: Call): void {
    const [name, value] = call.arguments as [estree.Literal, Node];
    if (value.type === 'Identifier' && this.declared.has(value.name) && !this.reassigned.has(value.name))
      return this.alias(call, value.name);
    const local = `${this.markers.export}${call.start}`;
    const isStatement = this.statements.includes(parentOf(call));
    if (!isStatement) this.variables.push(local);
    if (isStatement) unwrap(this.edits, call, value, ...assigning(`var ${local}=`, value, ''));
    else unwrap(this.edits, call, value, ...assigning(`(${local}=`, value, ')'));
    this.list.push(`${local} as ${exportName(name)}`);
  }

  restoreLive(call: Call): void {
    const getter = call.arguments[1] as estree.ArrowFunctionExpression;
    this.alias(call, (getter.body as estree.Identifier).name);
  }

  private alias(call: Call, local: string): void {
    this.edits.replace(call, '0');
    this.list.push(`${local} as ${exportName(call.arguments[0] as estree.Literal)}`);
  }
}

function exportName({ value }: estree.Literal): string {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(String(value)) ? String(value) : JSON.stringify(value);
}

function parseOutput(code: string): Tree {
  try {
    return new Tree(code);
  } catch (error) {
    if (error instanceof SyntaxError) throw new Rejection(`it wrote invalid code: ${error.message}`);
    throw error;
  }
}

/** The edits that undo `shieldChunks` on Closure's output. */
export function restore({ code }: Mapped, removed: Removed, markers: Markers, target: ts.ScriptTarget): Edits {
  const tree = parseOutput(code);
  const edits = new Edits(tree);
  const marked = tree.all('Identifier').filter(({ name }) => name.startsWith(markers.prefix));
  const called = [
    markers.use,
    markers.pure,
    markers.probe,
    markers.export,
    markers.live,
    markers.import,
    markers.regexp,
    markers.name,
    markers.untouched,
  ];
  if (marked.some((node) => called.includes(node.name) && !isCallee(node)))
    throw new Rejection('it took apart a call that stands in for shielded syntax');
  const main = marked.find(({ name }) => name === markers.main);
  const mainBody = main && ((parentOf(main) as Call).arguments[0] as estree.ArrowFunctionExpression).body;
  const exported = new Exports(edits, mainBody?.type === 'BlockStatement' ? mainBody.body : tree.root.body, markers);

  if (mainBody?.type === 'BlockStatement')
    unwrap(edits, parentOf(main!), { ...mainBody, start: mainBody.start + 1, end: mainBody.end - 1 }, '', '');
  else if (mainBody) unwrap(edits, parentOf(main!), mainBody, '(', ')');
  for (const node of marked) {
    const call = parentOf(node) as Call;
    if (node.name === markers.use) restoreUse(edits, call);
    else if (node.name === markers.export) exported.restoreConstant(call);
    else if (node.name === markers.live) exported.restoreLive(call);
    else if (node.name === markers.hole && isCallee(node)) removeFiller(edits, call);
    else if (node.name === markers.import) edits.replace(node, 'import');
    else if (node.name === markers.meta) edits.replace(node, 'import.meta');
    else if (node.name === markers.regexp)
      edits.replace(call, `(${removed.regexps[(call.arguments[0] as estree.Literal).value as number]})`);
    else if (node.name.startsWith(markers.private)) edits.replace(node, privateName(node, node.name, markers, removed));
    else if (node.name.startsWith(markers.owner))
      checkMembers(edits, node, offsetIn(node.name, markers.owner), removed);
    else if (node.name.startsWith(markers.field) || node.name.startsWith(markers.block))
      restoreStaticInitialiser(edits, node, markers);
  }
  for (const literal of tree.all('Literal')) {
    const name = String(literal.value);
    if (name.startsWith(markers.private)) edits.replace(literal, ` ${privateName(literal, name, markers, removed)} `);
  }
  if (target < ts.ScriptTarget.ES2021) expandLogicalAssignments(edits);
  unifyDeclarations(edits);
  edits.text.prepend(removed.header.join(''));
  if (exported.variables.length) edits.text.append(`\nvar ${exported.variables.join()};`);
  if (exported.list.length) edits.text.append(`\nexport{${exported.list.join()}};`);
  return edits;
}
