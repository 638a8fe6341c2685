import type * as estree from 'estree';
import { FUNCTIONS, enclosing, plainKey, type Node } from '../../../syntax/tree.js';
import { CONTENTS, RETURNED, SENT } from '../keys.js';
import { awaited, drain, iteratorsOf } from '../protocols.js';
import type { Values } from '../values.js';
import { evaluateCall, evaluateImport, evaluateNew, evaluateTaggedTemplate } from './calls.js';
import { evaluateClass } from './classes.js';
import { closure, generatorOf } from './closures.js';
import { withReadGap } from './gaps.js';
import { evaluateArray, evaluateLiteral, evaluateObject } from './literals.js';
import { holdersOf, keysOf, readKeys, readMember, runInheritedAccessors } from './members.js';
import {
  concatenate,
  evaluateAssignment,
  evaluateBinary,
  evaluateConditional,
  evaluateLogical,
  evaluateUnary,
  evaluateUpdate,
} from './operators.js';
import type { Walk } from './walk.js';

function evaluateIdentifier({ heap, unit, locals }: Walk, node: estree.Identifier): Values {
  const binding = unit.bindingOf(node);
  if (binding) return locals.read(binding);
  if (node.name === 'undefined') return heap.nothing;
  return heap.library.global.get(heap.tokens.name(node.name)).values;
}

function evaluateMember(walk: Walk, node: estree.MemberExpression): Values {
  const holders = holdersOf(walk, node);
  if (plainKey(node)?.name === 'name') walk.heap.facts.nameReads.push([node, holders]);
  if (node.object.type !== 'Super') return withReadGap(walk, node, holders, readMember(walk, holders, node));
  const keys = keysOf(walk, node);
  return walk.heap.union(readKeys(walk, holders, keys), runInheritedAccessors(walk, node, keys, []));
}

function evaluateYield(walk: Walk, node: estree.YieldExpression): Values {
  const { heap, frame } = walk;
  const generator = generatorOf(frame);
  const sent = generator.get(SENT).values;
  const operand = node.argument ? walk.evaluate(node.argument) : heap.nothing;
  const values = node.delegate
    ? drain(heap, iteratorsOf(heap, operand), heap.union(sent, generator.get(RETURNED).values))
    : operand;
  generator.put(CONTENTS, enclosing(node, FUNCTIONS)!.async ? awaited(heap, values) : values);
  return node.delegate ? values : sent;
}

function evaluateChain(walk: Walk, node: estree.ChainExpression): Values {
  let values = walk.heap.nothing;
  walk.locals.maybe(() => void (values = walk.evaluate(node.expression)));
  return values;
}

export function evaluate(walk: Walk, node: Node): Values {
  const { heap, frame } = walk;
  switch (node.type) {
    case 'Identifier':
      return evaluateIdentifier(walk, node);
    case 'ThisExpression':
      return frame.owner.node.type === 'Program' ? heap.unknown.cell : frame.owner.receiver;
    case 'MetaProperty':
      return node.meta.name === 'new' ? frame.owner.input('new.target') : heap.unknown.cell;
    case 'Literal':
      return evaluateLiteral(walk, node);
    case 'TemplateLiteral':
      return concatenate(
        walk,
        node,
        node.quasis.flatMap(({ value }, at) => [value.cooked!, ...node.expressions.slice(at, at + 1)]),
      );
    case 'ArrayExpression':
      return evaluateArray(walk, node);
    case 'ObjectExpression':
      return evaluateObject(walk, node);
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return closure(walk, node).cell;
    case 'ClassDeclaration':
    case 'ClassExpression':
      return evaluateClass(walk, node);
    case 'MemberExpression':
      return evaluateMember(walk, node);
    case 'ChainExpression':
      return evaluateChain(walk, node);
    case 'CallExpression':
      return evaluateCall(walk, node);
    case 'NewExpression':
      return evaluateNew(walk, node);
    case 'TaggedTemplateExpression':
      return evaluateTaggedTemplate(walk, node);
    case 'ImportExpression':
      return evaluateImport(walk, node);
    case 'UnaryExpression':
      return evaluateUnary(walk, node);
    case 'UpdateExpression':
      return evaluateUpdate(walk, node);
    case 'BinaryExpression':
      return evaluateBinary(walk, node);
    case 'LogicalExpression':
      return evaluateLogical(walk, node);
    case 'AssignmentExpression':
      return evaluateAssignment(walk, node);
    case 'ConditionalExpression':
      return evaluateConditional(walk, node);
    case 'SequenceExpression':
      return node.expressions.map((each) => walk.evaluate(each)).at(-1)!;
    case 'AwaitExpression':
      return awaited(heap, walk.evaluate(node.argument));
    case 'YieldExpression':
      return evaluateYield(walk, node);
    default:
      throw new Error(`cannot evaluate ${node.type}`);
  }
}
