// The operations that can throw or run code, though an optimiser may take them for pure. Rollup, Closure and the
// finishing minifier each have their own such list, and each is shielded by what this file says.
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { isPlainRead, isTried, isUnused } from './positions.js';
import { STANDARD_GLOBALS } from './standard-globals.js';
import {
  CLASSES,
  enclosing,
  FUNCTIONS,
  isCallee,
  isType,
  parentOf,
  plainKey,
  type FunctionNode,
  type Node,
  type Tree,
} from './tree.js';

export type Risk =
  /** Calls `toString`, `valueOf` or `Symbol.toPrimitive` of an operand that may be an object. */
  | 'conversion'
  /** Reads from, or looks into, what may be no object. */
  | 'access'
  /** Calls the platform, which may refuse the arguments. */
  | 'platform-call'
  /** Reads a global that may not exist. */
  | 'global';

/** Methods of the platform that change nothing but can throw. Closure's externs say that they have no effect. */
const CHECKING_METHODS = new Set(
  `toString valueOf toFixed toPrecision toExponential toISOString toJSON toLocaleString toLocaleDateString
  toLocaleTimeString toLocaleLowerCase toLocaleUpperCase localeCompare normalize repeat match matchAll search replace
  replaceAll test exec join with reduce reduceRight querySelector querySelectorAll matches closest createElement`.split(
    /\s+/,
  ),
);

/** Whatever the argument, these return a primitive that is no symbol. */
const PRIMITIVE_MAKERS = new Set(['Math', 'String', 'Number', 'Boolean', 'parseInt', 'parseFloat']);
/** These throw only while they convert an argument. */
const CONVERTERS = new Set([...PRIMITIVE_MAKERS, 'Symbol', 'Date', 'Error', 'TypeError', 'RangeError', 'SyntaxError']);

const PRIMITIVES = ['TemplateLiteral', 'UnaryExpression', 'BinaryExpression', 'UpdateExpression'] as const;
const OBJECTS = ['ObjectExpression', 'ArrayExpression', 'NewExpression', ...FUNCTIONS, ...CLASSES] as const;
const LOGICAL_ASSIGNMENTS = ['||=', '&&=', '??='];

type Call = estree.SimpleCallExpression | estree.NewExpression;

export class Risks {
  private readonly primitiveVariables = new Map<Variable, boolean>();
  private readonly globalReads: ReadonlySet<Node>;

  /** Calls of names that start with `markerPrefix` are our own, and have no risk. */
  constructor(
    private readonly tree: Tree,
    private readonly markerPrefix: string,
  ) {
    this.globalReads = new Set(tree.scopes.globalScope!.through.map(({ identifier }) => identifier as Node));
  }

  /** Every operation with a risk of its own, whatever that of its operands. */
  all(): [Node, Risk][] {
    const operations = this.tree.all(
      'MemberExpression',
      'ChainExpression',
      'CallExpression',
      'NewExpression',
      'TemplateLiteral',
      'BinaryExpression',
      'UnaryExpression',
      'AssignmentExpression',
      'ObjectExpression',
      'ArrayExpression',
      'ClassExpression',
    );
    return [...operations, ...this.globalReads].flatMap((node): [Node, Risk][] => {
      const risk = this.of(node);
      return risk ? [[node, risk]] : [];
    });
  }

  of(node: Node): Risk | undefined {
    const converts = (...operands: Node[]): Risk | undefined =>
      operands.every((operand) => this.isPrimitive(operand)) ? undefined : 'conversion';
    switch (node.type) {
      case 'Identifier':
        return this.mayBeMissing(node) ? 'global' : undefined;
      case 'MemberExpression':
        if (!isPlainRead(node)) return undefined;
        return this.isPresent(node.object) ? (node.computed ? converts(node.property) : undefined) : 'access';
      case 'ChainExpression':
        return isPlainRead(node) ? 'access' : undefined;
      case 'CallExpression':
      case 'NewExpression':
        return this.ofCall(node);
      case 'TemplateLiteral':
        return parentOf(node).type === 'TaggedTemplateExpression' ? undefined : converts(...node.expressions);
      case 'UnaryExpression':
        return ['+', '-', '~'].includes(node.operator) ? converts(node.argument) : undefined;
      case 'BinaryExpression':
        return this.ofOperator(node) === 'conversion' ? converts(node.left, node.right) : this.ofOperator(node);
      case 'AssignmentExpression':
        if (node.operator === '=' || LOGICAL_ASSIGNMENTS.includes(node.operator)) return undefined;
        return node.left.type === 'Identifier' ? converts(node.left, node.right) : undefined;
      case 'ObjectExpression':
        if (node.properties.some(({ type }) => type === 'SpreadElement')) return 'access';
        return converts(
          ...node.properties.flatMap((each) => (each.type === 'Property' && each.computed ? each.key : [])),
        );
      case 'ArrayExpression':
        return node.elements.some((element) => element?.type === 'SpreadElement') ? 'access' : undefined;
      case 'ClassExpression':
      case 'ClassDeclaration':
        return node.superClass && !this.isPresent(node.superClass) ? 'access' : undefined;
      default:
        return undefined;
    }
  }

  /** Whether the value is certain to be a primitive, whose conversion runs no code. */
  isPrimitive(node: Node): boolean {
    switch (node.type) {
      case 'Literal':
        return true;
      case 'Identifier': {
        const variable = this.tree.variableOf(node);
        return variable ? this.holdsPrimitives(variable) : ['undefined', 'NaN', 'Infinity'].includes(node.name);
      }
      case 'MemberExpression':
        return ['Math', 'Number', 'Symbol'].includes(this.globalAt(node.object) ?? '');
      case 'CallExpression':
        return PRIMITIVE_MAKERS.has(this.globalAt(node.callee) ?? '') && !this.callsThroughPrototype(node);
      case 'LogicalExpression':
        return this.isPrimitive(node.left) && this.isPrimitive(node.right);
      case 'ConditionalExpression':
        return this.isPrimitive(node.consequent) && this.isPrimitive(node.alternate);
      case 'AssignmentExpression':
        return node.operator === '=' ? this.isPrimitive(node.right) : !LOGICAL_ASSIGNMENTS.includes(node.operator);
      default:
        return isType(node, PRIMITIVES);
    }
  }

  /** Whether the value is certain to be neither `null` nor `undefined`. A method is trusted to have a receiver. */
  isPresent(node: Node): boolean {
    if (isType(node, ['ThisExpression', 'Super', 'MetaProperty', 'TemplateLiteral', ...OBJECTS])) return true;
    if (node.type === 'Literal') return node.raw !== 'null';
    if (node.type === 'MemberExpression') return plainKey(node)?.name === 'prototype' && this.isPresent(node.object);
    if (node.type !== 'Identifier') return false;
    const variable = this.tree.variableOf(node);
    if (!variable) return STANDARD_GLOBALS.has(node.name) && node.name !== 'undefined';
    if (variable.references.some((use) => use.isWrite() && !use.init)) return false;
    return variable.defs.every(({ type, node: declaration }) =>
      type === 'Variable'
        ? declaration.id.type === 'Identifier' && isType(declaration.init, OBJECTS)
        : type === 'FunctionName' || type === 'ClassName',
    );
  }

  private mayBeMissing(node: estree.Identifier): boolean {
    if (!this.globalReads.has(node) || STANDARD_GLOBALS.has(node.name) || node.name.startsWith(this.markerPrefix))
      return false;
    const parent = parentOf(node);
    if (parent.type === 'UnaryExpression' && parent.operator === 'typeof') return false;
    // The operation around it has a risk of its own, or is never dropped.
    const isOperand = parent.type === 'MemberExpression' || (parent.type === 'NewExpression' && parent.callee === node);
    return isPlainRead(node) && !isOperand && !(parent.type === 'Property' && parent.shorthand);
  }

  private ofOperator({ operator, left, right }: estree.BinaryExpression): Risk | undefined {
    if (operator === '===' || operator === '!==') return undefined;
    if (operator === 'in' || operator === 'instanceof') return this.isPresent(right) ? undefined : 'access';
    const isNullish = (side: Node): boolean => /^(null|undefined|void 0)$/.test(this.tree.textOf(side).slice(0, 10));
    return (operator === '==' || operator === '!=') && [left, right].some(isNullish) ? undefined : 'conversion';
  }

  private ofCall(call: Call): Risk | undefined {
    const { callee } = call;
    const global = this.globalAt(callee);
    if (global?.startsWith(this.markerPrefix)) return undefined;
    if (global !== undefined) {
      const isConverter = CONVERTERS.has(global) && (callee.type === 'Identifier' || global === 'Math');
      if (isConverter) return call.arguments.every((each) => this.isPrimitive(each)) ? undefined : 'conversion';
      return call.arguments.length || !STANDARD_GLOBALS.has(global) ? 'platform-call' : undefined;
    }
    // A constructor that seems only to fill its object may run setters, or call a method that is missing.
    if (call.type === 'NewExpression' && (isUnused(call) || isTried(call))) return 'access';
    if (callee.type !== 'MemberExpression') return undefined;
    const isOnLiteral = isType(callee.object, ['Literal', 'TemplateLiteral']);
    return isOnLiteral || CHECKING_METHODS.has(plainKey(callee)?.name ?? '') ? 'platform-call' : undefined;
  }

  /** The global that a dotted path starts at. */
  private globalAt(path: Node): string | undefined {
    let root = path;
    while (root.type === 'MemberExpression') root = root.object;
    return root.type === 'Identifier' && this.globalReads.has(root) ? root.name : undefined;
  }

  private callsThroughPrototype({ callee }: Call): boolean {
    return callee.type === 'MemberExpression' && callee.object.type !== 'Identifier';
  }

  private holdsPrimitives(variable: Variable): boolean {
    const known = this.primitiveVariables.get(variable);
    if (known !== undefined) return known;
    // Variables that are copied to each other in a circle are given up.
    this.primitiveVariables.set(variable, false);
    const writesPrimitive = (target: Node): boolean => {
      const write = parentOf(target);
      if (write.type === 'AssignmentExpression' && LOGICAL_ASSIGNMENTS.includes(write.operator))
        return this.isPrimitive(write.right);
      if (write.type !== 'VariableDeclarator')
        return isType(write, ['AssignmentExpression', 'UpdateExpression']) && this.isPrimitive(write);
      return write.init ? this.isPrimitive(write.init) : parentOf(parentOf(write)).type === 'ForInStatement';
    };
    const holds =
      variable.defs.length > 0 &&
      variable.defs.every(({ type }) => type === 'Variable') &&
      variable.references.every((use) => !use.isWrite() || writesPrimitive(use.identifier as Node));
    this.primitiveVariables.set(variable, holds);
    return holds;
  }
}

/** Whether a plain function can end up after `extends`, here or in a module that imports it. */
function mayBeExtended(tree: Tree, node: FunctionNode): boolean {
  const parent = parentOf(node);
  if (node.type === 'ArrowFunctionExpression' || node.async || node.generator || isCallee(node)) return false;
  if (parent.type === 'MethodDefinition' || (parent.type === 'Property' && parent.method)) return false;
  const declaration = parent.type === 'VariableDeclarator' ? parentOf(parent) : node;
  const name = parent.type === 'VariableDeclarator' ? parent.id : node.type === 'FunctionDeclaration' && node.id;
  if (!name || parentOf(declaration).type.startsWith('Export')) return true;
  return !tree.variableOf(name)?.references.every((use) => use.init || isCallee(use.identifier as Node));
}

/** What constructors return in place of `this`. The fields of a subclass are then set on an object that others hold. */
export function replacedInstances(tree: Tree): Node[] {
  return tree.all('ReturnStatement').flatMap((statement) => {
    const { argument } = statement;
    const frame = enclosing(statement, FUNCTIONS)!;
    const method = parentOf(frame);
    if (method.type === 'MethodDefinition' && method.kind === 'constructor') return argument ?? [];
    return argument?.type === 'Identifier' && tree.variableOf(argument) && mayBeExtended(tree, frame) ? argument : [];
  });
}
