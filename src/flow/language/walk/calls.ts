import type * as estree from 'estree';
import { isType, plainKey, type Node } from '../../../syntax/tree.js';
import { isDataCallee } from '../../../project/data.js';
import { plainData } from '../library/serialisers.js';
import { callEach, callMethod, forEachObject } from '../properties.js';
import { containerOf, iterate } from '../protocols.js';
import { useAsText } from '../text.js';
import { Call, type Values } from '../values.js';
import { fillCallGap } from './gaps.js';
import { holdersOf, keysOf, readMember } from './members.js';
import type { Walk } from './walk.js';

function callWith(walk: Walk, node: Node, nodes: readonly Node[], leading: Values[] = []): Call {
  const { heap } = walk;
  const all = nodes.map((each) =>
    each.type === 'SpreadElement' ? iterate(heap, walk.evaluate(each.argument)) : walk.evaluate(each),
  );
  const spreadAt = nodes.findIndex(({ type }) => type === 'SpreadElement');
  const rest = spreadAt < 0 ? undefined : heap.union(...all.splice(spreadAt));
  return new Call(heap, node, walk.frame.context, [...leading, ...all], rest);
}

function invoke(walk: Walk, target: Node, makeCall: () => Call): Values {
  const callee = target.type === 'ChainExpression' ? target.expression : target;
  if (callee.type !== 'MemberExpression') {
    const callees = walk.evaluate(callee);
    return callEach(callees, makeCall());
  }
  const holders = holdersOf(walk, callee);
  if (callee.object.type === 'Super') {
    const callees = readMember(walk, holders, callee);
    return callEach(callees, makeCall(), walk.frame.owner.receiver);
  }
  const keys = keysOf(walk, callee);
  const call = makeCall();
  keys((key, speller) => callMethod(holders, key, call, speller));
  fillCallGap(walk, callee, holders, call);
  if (plainKey(callee)?.name === 'toString') walk.heap.facts.conversions.push([call.node!, holders]);
  return call.result;
}

function callBase(walk: Walk, node: estree.CallExpression): Values {
  const { owner } = walk.frame;
  const call = callWith(walk, node, node.arguments);
  call.newTarget = owner.input('new.target');
  const replacements = owner.home!.callBase!(call, owner.receiver);
  replacements.flowsTo(owner.receiver);
  replacements.flowsTo(owner.returned);
  return owner.receiver;
}

export function evaluateCall(walk: Walk, node: estree.CallExpression): Values {
  const { callee } = node;
  if (callee.type === 'Super') return callBase(walk, node);
  if (walk.unit.isGlobal(callee) && callee.name.startsWith(walk.grammar.markerPrefix))
    return callWith(walk, node, node.arguments).arg(0);
  if (walk.unit.isGlobal(callee) && isDataCallee(callee.name))
    return plainData({ heap: walk.heap, node }, 'it is used on large data that is carried past the analysis');
  return invoke(walk, callee, () => callWith(walk, node, node.arguments));
}

export function evaluateNew(walk: Walk, node: estree.NewExpression): Values {
  const { heap, unit } = walk;
  const classes = walk.evaluate(node.callee);
  const call = callWith(walk, node, node.arguments);
  call.newTarget = heap.cell();
  const binding = node.callee.type === 'Identifier' ? unit.bindingOf(node.callee) : undefined;
  const isDeclared = isType(unit.definitionOf(node.callee), [
    'ClassDeclaration',
    'ClassExpression',
    'FunctionDeclaration',
    'FunctionExpression',
  ]);
  if (binding && isDeclared && unit.allocationsOf(binding) <= heap.bounds.allocationSites)
    heap.allocator.distinctSites.add(node);
  forEachObject(classes, (each) => each.construct(call, each));
  return call.result;
}

export function evaluateTaggedTemplate(walk: Walk, node: estree.TaggedTemplateExpression): Values {
  const { heap } = walk;
  const strings = walk.frame.once(node, () => {
    const parts = node.quasi.quasis.map(({ value }) => heap.tokens.string(value.cooked ?? ''));
    const list = containerOf(heap, node, 'Array', heap.constant(...new Set(parts)));
    list.define(heap.tokens.name('raw'), list.cell, 'hidden', heap.reason('foreign', 'the language sets this name'));
    return list;
  });
  return invoke(walk, node.tag, () => callWith(walk, node, node.quasi.expressions, [strings.cell]));
}

export function evaluateImport(walk: Walk, node: estree.ImportExpression): Values {
  const { heap } = walk;
  const reason = heap.reason('foreign', 'the platform reads the options of an import', node);
  if (node.options) heap.escape(walk.evaluate(node.options), reason);
  const specifier = walk.unit.constantString(node.source);
  useAsText(heap, walk.evaluate(node.source), reason);
  return walk.frame.once(node, () => containerOf(heap, node, 'Promise', walk.grammar.importOf(specifier, walk.unit)))
    .cell;
}
