// A kept function or class name passes the optimisers as a marker. Here it becomes syntax again, where that is shorter:
//
//   a = $name(function () {}, "load")                     →      a = function load() {}
//   a = $name(() => {}, "load")                           →      load = () => {}
//   a = class { static get name() { return "$nameJob" } }   →      a = class Job {}
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import type { Markers } from '../closure/markers.js';
import { unwrap } from '../closure/restore.js';
import { isVariableName } from '../jsdoc/identifiers.js';
import { Edits, type Mapped } from '../syntax/edits.js';
import {
  CLASSES,
  enclosing,
  FUNCTIONS,
  isType,
  parentOf,
  plainKey,
  Tree,
  type Node,
  type NodeOf,
} from '../syntax/tree.js';
import { textOfString } from './shields.js';
import { renameOccurrence } from './variable-names.js';

type Call = estree.SimpleCallExpression;
type ClassNode = NodeOf<(typeof CLASSES)[number]>;

export const PURE = '/*@__PURE__*/';

/** The characters that each way of keeping a name takes, besides the name. */
const COST = { call: 7, variable: 8, getter: 27 };
/** The length of most minified variables. A name that is no longer is left free for them. */
const MINIFIED = 2;
const HOLDERS = ['VariableDeclarator', 'AssignmentExpression', 'AssignmentPattern', 'Property'] as const;

/** A use of a name: the code in which it hides any other variable of that name, and where it is written. */
interface Claim {
  scope?: Node;
  uses: Node[];
}

const holds = (outer: Node, inner: Node): boolean => outer.start <= inner.start && inner.end <= outer.end;
const hides = ({ scope }: Claim, { uses }: Claim): boolean => !!scope && uses.some((use) => holds(scope, use));

function isUnused(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === 'SequenceExpression') return parent.expressions.at(-1) !== node || isUnused(parent);
  return parent.type === 'ExpressionStatement' || (parent.type === 'ForStatement' && parent.init === node);
}

/** The variable or the key after which the language names a function that stands here. */
function namerOf(node: Node): Node | undefined {
  const parent = parentOf(node);
  if (parent.type === 'VariableDeclarator') return parent.id.type === 'Identifier' ? parent.id : undefined;
  if (parent.type === 'Property' || parent.type === 'PropertyDefinition') return plainKey(parent);
  const isNaming =
    parent.type === 'AssignmentPattern' || (parent.type === 'AssignmentExpression' && parent.operator === '=');
  return isNaming && parent.left.type === 'Identifier' ? parent.left : undefined;
}

class Restoration {
  /** The names that variables now have, and must keep. */
  readonly given = new Set<string>();
  private readonly tree: Tree;
  private readonly claims = new Map<string, Claim[]>();
  private readonly named = new Set<Node>();
  private readonly needless = new Set<Node>();
  private readonly remaining: Call[] = [];
  private readonly variableNames: Set<string>;

  constructor(
    private readonly edits: Edits,
    private readonly markers: Markers,
    private readonly toplevel: boolean,
  ) {
    const { scopes } = (this.tree = edits.tree);
    this.variableNames = new Set(scopes.scopes.flatMap(({ variables }) => variables.map(({ name }) => name)));
    for (const { identifier } of scopes.globalScope!.through) {
      if (!this.claims.has(identifier.name)) this.claims.set(identifier.name, [{ uses: [] }]);
      this.claims.get(identifier.name)![0]!.uses.push(identifier as Node);
    }
  }

  restoreClass(text: Node, name: string): void {
    const getter = enclosing(text, ['MethodDefinition'])!;
    if (this.nameClass(enclosing(getter, CLASSES)!, name)) this.edits.replace(getter, '');
    else this.edits.replace(text, JSON.stringify(name));
  }

  restoreFunction(call: Call): void {
    const [value, text] = call.arguments as [Node, Node];
    const name = textOfString(text);
    if (name === undefined || !this.nameValue(call, value, name)) return void this.remaining.push(call);
    const isMarked = this.tree.code.startsWith(PURE, call.start - PURE.length);
    if (isMarked) this.edits.replace({ start: call.start - PURE.length, end: call.start }, ' ');
    const parent = parentOf(call);
    const isHeld = isType(parent, HOLDERS) || (parent.type === 'CallExpression' && parent.callee !== call);
    if (value.type === 'Identifier' && isUnused(call)) this.needless.add(call);
    else if (!name) unwrap(this.edits, call, value, '(0,', ')');
    else unwrap(this.edits, call, value, isHeld ? '' : '(', isHeld ? '' : ')');
  }

  finish(): void {
    for (const parent of new Set([...this.needless].map(parentOf))) this.removeFrom(parent);
    const helper = `${this.markers.prefix}setName`;
    const define = `${this.variableNames.has('Object') ? '({}).constructor' : 'Object'}.defineProperty`;
    const hosts = new Set<Node>();
    for (const call of this.remaining) {
      const text = call.arguments[1]!;
      const host = this.remaining.length > 1 ? this.outermostAround(call) : undefined;
      this.edits.replace(call.callee, host ? helper : define);
      if (host) hosts.add(host);
      else this.edits.replace({ start: text.start, end: call.end }, `"name",{value:${this.tree.textOf(text)}})`);
    }
    for (const { type, end } of hosts) {
      const at = type === 'Program' ? this.tree.code.trimEnd().length : end - 1;
      const declaration = `function ${helper}(e,t){return ${define}(e,"name",{value:t})}`;
      this.edits.text.appendLeft(at, this.tree.code[at - 1] === ';' ? declaration : `;${declaration}`);
    }
  }

  private nameClass(node: ClassNode, name: string): boolean {
    if (!node.id) return this.nameExpression(node, name);
    const variables = this.tree.scopes.getDeclaredVariables(node);
    if (node.type === 'ClassExpression') return this.rename(variables, name, COST.getter);
    if (this.rename(variables, name, COST.variable)) return true;
    // The variable can stand for the class inside it, unless it changes or static initialisers run before it is set.
    const isReliable =
      !node.body.body.some(
        (each) => each.type === 'StaticBlock' || (each.type === 'PropertyDefinition' && each.static),
      ) && !variables.some(({ references }) => references.some((use) => use.isWrite()));
    const inner = variables.flatMap(({ scope, references }) => (scope.block === node && !isReliable ? references : []));
    const uses = inner.map(({ identifier }) => identifier as estree.Identifier);
    if (uses.length * (name.length - MINIFIED) > COST.getter || !this.standsInBlock(node))
      return this.rename(variables, name, COST.getter);
    if (!this.claim(name, { scope: node, uses })) return false;
    for (const use of uses) renameOccurrence(this.edits, use, name);
    this.edits.replace({ start: node.start, end: node.id.start }, 'let ');
    this.edits.text.appendLeft(node.id.end, `=class ${name}`);
    this.edits.text.appendLeft(node.end, ';');
    return true;
  }

  private nameValue(call: Call, value: Node, name: string): boolean {
    if (value.type === 'Identifier') return this.nameVariable(value, name);
    if (!isType(value, FUNCTIONS)) return false;
    if (!name) return !('id' in value && value.id);
    return this.nameFunction(value, namerOf(call), name);
  }

  private nameFunction(node: estree.Function, namer: Node | undefined, name: string): boolean {
    if (node.type === 'FunctionExpression' && node.id)
      return this.rename(this.tree.scopes.getDeclaredVariables(node).slice(0, 1), name, COST.call);
    const variable = namer && plainKey(parentOf(namer)) !== namer ? this.tree.variableOf(namer) : undefined;
    if (namer && !variable && this.tree.textOf(namer) === name) return true;
    if (node.type === 'FunctionExpression') return this.nameExpression(node, name);
    return !!variable && this.rename([variable], name, COST.call);
  }

  private nameVariable(use: Node, name: string): boolean {
    const variable = this.tree.variableOf(use);
    const [definition, ...others] = variable?.defs ?? [];
    if (!variable || !definition || others.length) return false;
    if (variable.references.some((each) => each.isWrite() && !each.init)) return false;
    const node = definition.node as Node;
    if (node.type === 'VariableDeclarator')
      return isType(node.init, FUNCTIONS) && this.nameFunction(node.init, node.id, name);
    if (definition.type !== 'FunctionName' || node.type !== 'FunctionDeclaration') return false;
    // The marker holds one use, which goes. A call at the top level would stop a consumer's bundler from dropping code.
    const limit = name.length - MINIFIED + COST.variable;
    return (
      this.rename([variable], name, limit) ||
      this.declareAsVariable(node, variable, name) ||
      this.rename([variable], name, Infinity)
    );
  }

  /** Another module of a cycle can call an exported function before this one has begun. */
  private declareAsVariable(node: estree.FunctionDeclaration, variable: Variable, name: string): boolean {
    const block = parentOf(node);
    const isExported = variable.references.some((use) => parentOf(use.identifier as Node).type === 'ExportSpecifier');
    const isInCycle = isExported && this.tree.all('ImportDeclaration', 'ExportAllDeclaration').length > 0;
    const isBody = block.type === 'Program' ? this.toplevel : isType(parentOf(block), FUNCTIONS);
    if (isInCycle || !isBody || this.named.has(node) || !this.claim(name, { scope: node, uses: [] })) return false;
    this.named.add(node);
    const top = (block as estree.BlockStatement).body.find((each) => !('directive' in each))!;
    this.edits.replace({ start: node.start, end: node.id.start }, 'var ');
    this.edits.text.appendLeft(
      node.id.end,
      `=${node.async ? 'async ' : ''}function${node.generator ? '*' : ' '}${name}`,
    );
    this.edits.text.appendLeft(node.end, ';');
    if (top !== node) this.edits.text.move(node.start, node.end, top.start);
    return true;
  }

  private nameExpression(node: ClassNode | estree.FunctionExpression, name: string): boolean {
    if (this.named.has(node) || !this.claim(name, { scope: node, uses: [] })) return false;
    this.named.add(node);
    const [keyword] = /^(class|(async )?function\*?)/.exec(this.tree.textOf(node))!;
    this.edits.text.appendLeft(node.start + keyword.length, ` ${name}`);
    return true;
  }

  /** Gives a variable the name, unless that costs more than `limit` beyond writing the name once. */
  private rename(variables: Variable[], name: string, limit: number): boolean {
    const [{ scope, identifiers, defs }] = variables as [Variable];
    const [declared] = identifiers;
    const isFixed = (scope.block.type === 'Program' && !this.toplevel) || defs[0]?.type === 'ImportBinding';
    if (!declared || isFixed || this.named.has(declared) || defs.some(isExportedInPlace)) return false;
    const all = variables.flatMap((each) => [...each.identifiers, ...each.references.map((use) => use.identifier)]);
    const uses = [...new Map((all as estree.Identifier[]).map((use) => [use.start, use])).values()];
    const isExport = (use: Node): boolean => {
      const parent = parentOf(use);
      return parent.type === 'ExportSpecifier' && this.tree.textOf(parent.exported) === name;
    };
    const cost = (uses.length - (uses.some(isExport) ? 3 : 1)) * (name.length - MINIFIED);
    if (cost > limit || !this.claim(name, { scope: scope.block as Node, uses })) return false;
    this.named.add(declared);
    for (const use of uses) renameOccurrence(this.edits, use, name);
    return true;
  }

  private claim(name: string, claim: Claim): boolean {
    // Code in a direct `eval` could mean a global by any name.
    if (name.length <= MINIFIED || !isVariableName(name) || this.variableNames.has(name) || this.claims.has('eval'))
      return false;
    const others = this.claims.get(name) ?? [];
    if (others.some((other) => hides(claim, other) || hides(other, claim))) return false;
    this.claims.set(name, [...others, claim]);
    this.given.add(name);
    return true;
  }

  private standsInBlock(node: Node): boolean {
    return isType(parentOf(node), ['Program', 'BlockStatement']);
  }

  /** Where a helper can be declared. The top level of a script belongs to the page. */
  private outermostAround(node: Node): Node | undefined {
    let host: Node | undefined;
    for (let at = node; at.type !== 'Program'; at = parentOf(at))
      if (at.type === 'BlockStatement' && isType(parentOf(at), FUNCTIONS)) host = at;
    return this.toplevel ? this.tree.root : host;
  }

  private removeFrom(parent: Node): void {
    const parts: Node[] = parent.type === 'SequenceExpression' ? parent.expressions : [];
    const first = parts.find((part) => !this.needless.has(part));
    const whole = parent.type === 'SequenceExpression' ? parentOf(parent) : parent;
    if (!first && whole.type === 'ExpressionStatement' && this.standsInBlock(whole)) return this.erase(whole, '');
    if (!parts.length)
      return this.erase(
        [...this.needless].find((call) => parentOf(call) === parent)!,
        '0',
      );
    if (!first) return this.erase(parent, '0');
    const startsPlainly = !/^(function|class|async|let|[{`'"])/.test(this.tree.textOf(first));
    for (const part of parts.filter((each) => this.needless.has(each))) {
      if (part.start > first.start)
        this.erase({ start: this.tree.code.lastIndexOf(',', part.start), end: part.end }, '');
      else this.erase({ start: part.start, end: part.end + 1 }, part === parts[0] && !startsPlainly ? '0,' : '');
    }
  }

  /** What was added at the edges belongs to the neighbours. */
  private erase({ start, end }: { start: number; end: number }, text: string): void {
    this.edits.text.overwrite(start, end, text, { contentOnly: true });
  }
}

function isExportedInPlace({ node, parent }: Variable['defs'][number]): boolean {
  return parentOf((parent ?? node) as Node).type.startsWith('Export');
}

/** `toplevel` says that no other script can see the outermost variables. The `given` names must not change again. */
export function restoreFunctionNames(
  minified: Mapped,
  markers: Markers,
  toplevel: boolean,
): Mapped & { given: ReadonlySet<string> } {
  if (!minified.code.includes(markers.name)) return { ...minified, given: new Set() };
  const edits = new Edits(new Tree(minified.code));
  const restoration = new Restoration(edits, markers, toplevel);
  for (const node of edits.tree.all('Literal', 'TemplateLiteral')) {
    const text = textOfString(node);
    if (text?.startsWith(markers.name)) restoration.restoreClass(node, text.slice(markers.name.length));
  }
  for (const node of edits.tree.all('Identifier'))
    if (node.name === markers.name) restoration.restoreFunction(parentOf(node) as Call);
  restoration.finish();
  return { ...edits.after(minified), given: restoration.given };
}
