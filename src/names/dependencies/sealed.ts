// Whether an object is only ever used with a name after a dot, as the exports of a CommonJS module mostly are. A module
// object, its exports, their `default` and the function that loads them all count as one.
import type * as estree from 'estree';
import { enclosing, FUNCTIONS, isType, parentOf, type Node } from '../../syntax/tree.js';
import { keyOf, ownerOfThis } from '../functions/graph.js';
import { isUnused, type Bundled } from './bundled.js';

/** Other expressions that may have the same value. Without a list, the value may go, or come from, anywhere. */
type Aliases = (Node | null | undefined)[] | undefined;

const isWrapping = (member: Node): boolean => /^(exports|default)$/.test(keyOf(member)!);
const isNamed = (member: Node): boolean => keyOf(member) !== undefined && keyOf(member) !== '__proto__';

export class Seals {
  private readonly known = new Map<Node, boolean>();

  /** The functions that use `this` other than before a name, and so open the object that they are called on. */
  private readonly opening: Set<Node | undefined>;

  constructor(private readonly bundled: Bundled) {
    this.opening = new Set(
      bundled
        .all('ThisExpression')
        .filter((node) => !isNamed(parentOf(node)) || parentOf(node).type !== 'MemberExpression')
        .map(ownerOfThis),
    );
  }

  has(node: Node): boolean {
    const aliases = new Set([node]);
    let isSealed = this.known.get(node);
    for (const alias of aliases) {
      if (isSealed !== undefined) break;
      const [sources, uses] = [this.sourcesOf(alias), this.usesOf(alias)];
      if (!sources || !uses || this.known.has(alias)) isSealed = !!sources && !!uses && this.known.get(alias)!;
      else for (const each of [...sources, ...uses]) if (each) aliases.add(each);
    }
    for (const alias of aliases) this.known.set(alias, isSealed ?? true);
    return isSealed ?? true;
  }

  private opens(value: Node): boolean {
    return this.opening.has(this.bundled.valueOf(value));
  }

  /** A bundler's own function that runs a CommonJS module, or gives its exports to an ES module. */
  private isInterop(call: Node): boolean {
    const helper = call.type === 'CallExpression' && this.bundled.valueOf(call.callee);
    if (!helper || !isType(helper, FUNCTIONS) || this.bundled.ownerOf(helper.body)) return false;
    return /__esModule|\{\s*exports:\s*\{\}\s*\}/.test(this.bundled.chunkOf(helper).tree.textOf(helper));
  }

  private sourcesOf(node: Node): Aliases {
    switch (node.type) {
      case 'Identifier': {
        const variable = this.bundled.variableOf(node);
        const [definition] = variable?.defs ?? [];
        const uses = variable && this.bundled.usesOf(variable);
        if (definition?.type === 'Variable') return uses;
        const isOfFunction = definition?.type === 'FunctionName' || definition?.type === 'Parameter';
        return isOfFunction ? [...uses!, definition.node as Node] : undefined;
      }
      case 'MemberExpression':
        return isWrapping(node) ? [node.object] : undefined;
      case 'CallExpression':
        return this.isInterop(node) ? [node.arguments[0]] : node.arguments.length ? undefined : [node.callee];
      case 'AssignmentExpression':
        return [node.left, node.right];
      case 'SequenceExpression':
        return [node.expressions.at(-1)];
      case 'ObjectExpression': {
        // esbuild keys the function of a module by its path.
        const inner = node.properties.filter((each) => isWrapping(each) || this.isInterop(parentOf(node)));
        const isPlain = (each: Node): boolean => isNamed(each) && !this.opens((each as estree.Property).value);
        return node.properties.every(isPlain) ? inner.map((each) => (each as estree.Property).value) : undefined;
      }
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression': {
        const parent = parentOf(node);
        const isModule = this.isInterop(parent.type === 'Property' ? parentOf(parentOf(parent)) : parent);
        if (isModule) return node.params;
        const results = this.bundled.resultsOf(node);
        return node.params.length || node.async || node.generator
          ? undefined
          : [...results, 'id' in node ? node.id : null];
      }
      default:
        return undefined;
    }
  }

  private usesOf(node: Node): Aliases {
    const parent = parentOf(node);
    switch (parent.type) {
      case 'MemberExpression': {
        const user = parentOf(parent);
        if (parent.object !== node || !isNamed(parent)) return undefined;
        if (user.type === 'AssignmentExpression' && this.opens(user.right)) return undefined;
        return isWrapping(parent) ? [parent] : [];
      }
      case 'VariableDeclarator': {
        const { id, init } = parent;
        if (id.type === 'ObjectPattern')
          return id.properties.every((each) => isNamed(each) && !isWrapping(each)) ? [] : undefined;
        return isType(parentOf(parentOf(parent)), ['ForOfStatement', 'ForInStatement']) ? undefined : [id, init];
      }
      case 'AssignmentExpression':
        return [parent];
      case 'SequenceExpression':
        return parent.expressions.at(-1) === node ? [parent] : [];
      case 'ReturnStatement':
        return [enclosing(parent, FUNCTIONS)];
      case 'Property':
        return isWrapping(parent) || this.isInterop(parentOf(parentOf(parent))) ? [parentOf(parent)] : undefined;
      case 'CallExpression': {
        const [, key] = parent.arguments;
        if (keyOf(parent.callee) === 'defineProperty' && key?.type === 'Literal' && parent.arguments[0] === node)
          return isUnused(parent) ? [] : undefined;
        return (parent.callee === node && !parent.arguments.length) || this.isInterop(parent) ? [parent] : undefined;
      }
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return [parent];
      case 'ExportSpecifier':
        return this.bundled.isOpen(this.bundled.chunkOf(node)) ? undefined : [];
      case 'ImportSpecifier':
      case 'ExpressionStatement':
      case 'BlockStatement':
      case 'Program':
        return [];
      default:
        return undefined;
    }
  }
}
