// What a test that runs proves about a variable. Declared types prove nothing, and are not even here to be asked.
import type * as estree from 'estree';
import { FUNCTIONS, isType, plainKey, type Node } from '../../../syntax/tree.js';
import { filters } from '../filters.js';
import type { Values } from '../values.js';
import type { Binding, Unit } from './unit.js';
import type { Walk } from './walk.js';

interface Subject {
  binding: Binding;
  /** The guard whose parameter the subject is, and how many lie around it. */
  guard?: Node;
  depth: number;
}

function unchained(node: Node): Node {
  return node.type === 'ChainExpression' ? node.expression : node;
}

function isNullish(unit: Unit, node: Node): boolean {
  if (node.type === 'Identifier') return node.name === 'undefined' && !unit.bindingOf(node);
  if (node.type === 'Literal') return node.raw === 'null';
  return node.type === 'UnaryExpression' && node.operator === 'void';
}

function isArrayTest(unit: Unit, callee: Node): boolean {
  const node = unit.definitionOf(callee) ?? callee;
  if (node.type !== 'MemberExpression' || plainKey(node)?.name !== 'isArray') return false;
  return node.object.type === 'Identifier' && node.object.name === 'Array' && !unit.bindingOf(node.object);
}

/** A function that only returns a test of its first parameter. */
function guardOf(unit: Unit, callee: Node): { node: Node; parameter: Binding; test: Node } | undefined {
  const node = unit.definitionOf(callee);
  if (!isType(node, FUNCTIONS) || node.async || node.generator || node.params[0]?.type !== 'Identifier')
    return undefined;
  const [statement] = node.body.type === 'BlockStatement' ? node.body.body : [];
  const test =
    node.body.type !== 'BlockStatement' ? node.body : statement?.type === 'ReturnStatement' && statement.argument;
  const parameter = unit.bindingOf(node.params[0])!;
  return test && parameter.isConstant ? { node, parameter, test } : undefined;
}

/** The values of a name, a literal or a chain of members, which can be walked again without harm. */
function peek(walk: Walk, node: Node, { guard }: Subject): Values | undefined {
  let root = node;
  while (root.type === 'MemberExpression' && !root.computed) root = root.object;
  if (root.type === 'Literal' || walk.unit.constantString(node) !== undefined) return walk.evaluate(node);
  if (root.type !== 'Identifier') return undefined;
  const binding = walk.unit.bindingOf(root);
  const isSettled = !binding || binding.owner.type === 'Program' || (binding.isConstant && binding.owner !== guard);
  return isSettled ? walk.evaluate(node) : undefined;
}

class Narrowing {
  constructor(
    private readonly walk: Walk,
    private readonly subject: Subject,
  ) {}

  /** The values for which `test` can come out as `outcome`. */
  refine(test: Node, outcome: boolean, values: Values): Values {
    const { heap } = this.walk;
    switch (test.type) {
      case 'Identifier':
        return !outcome && this.isSubject(test) ? filters.falsy(heap, values) : values;
      case 'ChainExpression':
        return outcome ? this.refine(test.expression, true, values) : values;
      case 'MemberExpression':
        return outcome ? this.havingMember(test, values) : values;
      case 'UnaryExpression':
        return test.operator === '!' ? this.refine(test.argument, !outcome, values) : values;
      case 'SequenceExpression':
        return this.refine(test.expressions.at(-1)!, outcome, values);
      case 'LogicalExpression':
        return this.logical(test, outcome, values);
      case 'BinaryExpression':
        return this.binary(test, outcome, values);
      case 'CallExpression':
        return this.call(test, outcome, values);
      default:
        return values;
    }
  }

  equal(one: Node, other: Node, isEqual: boolean, isStrict: boolean, values: Values): Values {
    const { heap, unit } = this.walk;
    const left = unchained(one);
    if (left.type === 'UnaryExpression' && left.operator === 'typeof') {
      const tag = unit.constantString(other);
      if (tag === undefined) return values;
      if (this.isSubject(left.argument)) return filters.typeOf(heap, values, tag, isEqual);
      // `null` has no token, and its type is `object`.
      const isThere = isEqual && tag !== 'undefined' && tag !== 'object';
      return isThere ? this.havingMember(unchained(left.argument), values) : values;
    }
    if (isNullish(unit, other)) {
      if (this.isSubject(left)) return isEqual ? heap.nothing : values;
      return !isEqual && !isStrict ? this.havingMember(left, values) : values;
    }
    // A variable can be undefined, which a missing member equals too.
    const isDefined =
      other.type === 'Literal' ||
      isType(unit.definitionOf(other), ['Literal', 'ClassDeclaration', 'ClassExpression', 'FunctionDeclaration']) ||
      (unit.isGlobal(other) && /^[A-Z]/.test(other.name)) ||
      other.type === 'TemplateLiteral';
    if (!isEqual || !isStrict || !isDefined || isNullish(unit, unit.definitionOf(other) ?? other)) return values;
    const name = this.memberName(left);
    const expected = name === undefined ? undefined : peek(this.walk, other, this.subject);
    return expected ? filters.memberEquals(heap, values, name!, expected) : values;
  }

  private isSubject(node: Node): boolean {
    return node.type === 'Identifier' && this.walk.unit.bindingOf(node) === this.subject.binding;
  }

  private memberName(node: Node): string | undefined {
    return node.type === 'MemberExpression' && this.isSubject(node.object) ? plainKey(node)?.name : undefined;
  }

  private havingMember(node: Node, values: Values): Values {
    const name = this.memberName(node);
    return name === undefined ? values : filters.havingMember(this.walk.heap, values, name);
  }

  private logical({ operator, left, right }: estree.LogicalExpression, outcome: boolean, values: Values): Values {
    if (operator === '??') return values;
    const goesOn = operator === '&&';
    if (outcome === goesOn) return this.refine(right, outcome, this.refine(left, goesOn, values));
    const early = this.refine(left, outcome, values);
    if (early === values) return values;
    const late = this.refine(right, outcome, this.refine(left, goesOn, values));
    return late === values ? values : this.walk.heap.union(early, late);
  }

  private binary({ operator, left, right }: estree.BinaryExpression, outcome: boolean, values: Values): Values {
    const { heap, unit } = this.walk;
    if (operator === 'instanceof') {
      const classes =
        this.isSubject(left) && !heap.vocabulary.names.has('hasInstance') && peek(this.walk, right, this.subject);
      if (!classes) return values;
      if (outcome) return filters.instanceOf(heap, values, classes, unit.isGlobal(right));
      const definition = unit.definitionOf(right);
      const isOneClass = isType(definition, ['ClassDeclaration', 'ClassExpression']) && unit.runsOnce(definition);
      return isOneClass || unit.isGlobal(right) ? filters.notInstanceOf(heap, values, classes) : values;
    }
    if (!['===', '!==', '==', '!='].includes(operator)) return values;
    const [isEqual, isStrict] = [operator.startsWith('=') === outcome, operator.length === 3];
    return this.equal(right, left, isEqual, isStrict, this.equal(left, right, isEqual, isStrict, values));
  }

  private call({ callee, arguments: [first] }: estree.SimpleCallExpression, outcome: boolean, values: Values): Values {
    const { heap, unit } = this.walk;
    if (!first || !this.isSubject(first)) return values;
    if (isArrayTest(unit, callee)) return filters.isArray(heap, values, outcome);
    const guard = this.subject.depth < heap.bounds.guardDepth ? guardOf(unit, callee) : undefined;
    if (!guard) return values;
    const subject = { binding: guard.parameter, guard: guard.node, depth: this.subject.depth + 1 };
    return new Narrowing(this.walk, subject).refine(guard.test, outcome, values);
  }
}

function candidates(test: Node | undefined): Node[] {
  switch (test?.type) {
    case 'Identifier':
      return [test];
    case 'ChainExpression':
      return candidates(test.expression);
    case 'MemberExpression':
      return test.object.type === 'Identifier' ? [test.object] : [];
    case 'UnaryExpression':
      return candidates(test.argument);
    case 'SequenceExpression':
      return candidates(test.expressions.at(-1));
    case 'LogicalExpression':
      return [...candidates(test.left), ...candidates(test.right)];
    case 'BinaryExpression':
      return /^[=!]=|^instanceof$/.test(test.operator) ? [...candidates(test.left), ...candidates(test.right)] : [];
    case 'CallExpression':
      return test.arguments[0]?.type === 'Identifier' ? [test.arguments[0]] : [];
    default:
      return [];
  }
}

function narrowAll(
  walk: Walk,
  test: Node,
  end: number,
  refine: (narrowing: Narrowing, values: Values) => Values,
): void {
  const { locals, unit, frame } = walk;
  const changed = unit.assignedBetween(frame.node, test.start, end);
  for (const binding of new Set(candidates(test).map((node) => unit.bindingOf(node)))) {
    if (!binding || !locals.canNarrow(binding) || changed?.has(binding)) continue;
    const values = locals.read(binding);
    const narrowed = refine(new Narrowing(walk, { binding, depth: 0 }), values);
    if (narrowed !== values) locals.narrow(binding, narrowed);
  }
}

/** Goes on as if `test`, which has been evaluated, came out as `outcome`. */
export function assume(walk: Walk, test: Node, outcome: boolean): void {
  narrowAll(walk, test, test.end, (narrowing, values) => narrowing.refine(test, outcome, values));
}

/** Goes on as if the discriminant of a `switch` equalled one of `tests`, or with none given, none of its cases. */
export function assumeCase(walk: Walk, { discriminant, cases, end }: estree.SwitchStatement, tests?: Node[]): void {
  narrowAll(walk, discriminant, end, (narrowing, values) => {
    if (!tests)
      return cases.reduce(
        (rest, { test }) => (test ? narrowing.equal(discriminant, test, false, true, rest) : rest),
        values,
      );
    const each = tests.map((test) => narrowing.equal(discriminant, test, true, true, values));
    return each.includes(values) ? values : walk.heap.union(...each);
  });
}
