// Strings, regular expressions and symbols.
import { derive } from '../derived.js';
import { ANY_NUMBER, ANY_STRING } from '../keys.js';
import { AbstractObject, Container } from '../objects.js';
import { byLanguage, forEachObject, pieceOf, wordsOf } from '../properties.js';
import { plainObjectAt } from '../protocols.js';
import { StringConstant, type Value, type Values } from '../values.js';
import { alike, type ClassModel, type Model, type ModelledCall } from './model.js';

/** These convert their arguments to strings. */
export const toNumber: Model = (call) => (call.asText(...call.from(0)), call.number);
export const toText: Model = (call) => (call.asText(...call.from(0)), call.anyString);

function pieceOfOne(value: Value, to: Values): void {
  const { heap } = value;
  if (value instanceof AbstractObject) derive(heap, derive(heap, value.cell, wordsOf), pieceOfOne).flowsTo(to);
  else to.add(pieceOf(value, byLanguage(heap)));
}

function pieces(call: ModelledCall, strings = call.self): Values {
  call.asText(strings);
  return derive(call.heap, strings, pieceOfOne);
}

/** A pattern that is no regular expression may bring its own way to match, under a well-known symbol. */
function usePattern(call: ModelledCall, symbol: string): void {
  const { key } = call.heap.tokens.symbol(symbol);
  call.asText(call.arg(0));
  forEachObject(call.arg(0), (pattern) => {
    const isRegExp = pattern instanceof Container && pattern.kind === 'RegExp';
    (isRegExp ? pattern.slot(key) : pattern.get(key)).values.whenFilled(() => call.leaveToUnknown());
  });
}

/** The object of a match's named groups, whose keys are written in the pattern. */
function groupsOf(call: ModelledCall, values: Values): Values {
  const groups = plainObjectAt(call.heap, call.node, 'groups', false);
  groups.define(ANY_STRING, values, 'enumerable', call.reason('it may be a group of a regular expression', 'data'));
  return groups.cell;
}

function matchOf(call: ModelledCall, strings: Values): Values {
  const { heap, node } = call;
  const parts = pieces(call, strings);
  const match = heap.allocator.allocate(node, 'match', () => new Container(heap, node, 'Array'));
  match.put(ANY_NUMBER, parts);
  const members = { index: call.number, input: parts, groups: groupsOf(call, parts), indices: heap.unknown.cell };
  for (const [name, values] of Object.entries(members))
    match.define(heap.tokens.name(name), values, name === 'indices' ? 'hidden' : 'enumerable', byLanguage(heap));
  return match.cell;
}

const replace: Model = (call) => {
  const { heap, given } = call;
  usePattern(call, 'replace');
  const parts = pieces(call);
  const inner = given.further([parts], heap.union(parts, call.number, groupsOf(call, parts)));
  call.arg(1).forEach((each) => {
    if (each instanceof AbstractObject && each.mayBe('function')) each.call(inner, heap.nothing);
    else call.asText(each.cell);
  });
  call.asText(inner.result);
  return call.anyString;
};

function toStringOne(value: Value, to: Values): void {
  const { heap, key } = value;
  if (value instanceof StringConstant) to.add(value);
  else if (value instanceof AbstractObject) derive(heap, value.cell, wordsOf).flowsTo(to);
  else to.add(key.kind === 'vague' || key.kind === 'name' ? heap.tokens.stringFor(key) : heap.tokens.anyString);
}

const cut: Model = (call) => (call.numbersFrom(0), pieces(call));

export const STRING: ClassModel = {
  call(call) {
    const { heap, node } = call;
    call.asText(call.arg(0));
    call.numbersFrom(1);
    if (node) heap.facts.conversions.push([node, call.arg(0)]);
    const others = ['[object Object]', 'undefined', 'null'].map((text) => heap.tokens.string(text));
    return heap.union(derive(heap, call.arg(0), toStringOne), heap.constant(...others));
  },
  statics: alike('fromCharCode fromCodePoint', (call) => (call.numbersFrom(0), call.anyString)),
  numbers: /^length$/,
  members: {
    ...alike('slice substring substr at charAt toString valueOf toLowerCase toUpperCase', cut),
    ...alike('trim trimStart trimEnd trimLeft trimRight', cut),
    ...alike(
      'concat repeat padStart padEnd normalize toLocaleLowerCase toLocaleUpperCase',
      (call) => (call.asText(call.self), toText(call)),
    ),
    ...alike(
      'charCodeAt codePointAt indexOf lastIndexOf includes startsWith endsWith',
      (call) => (call.asText(call.self), toNumber(call)),
    ),
    localeCompare: (call) => (call.asText(call.self, call.arg(0)), call.number),
    split: (call) => (usePattern(call, 'split'), call.numbersFrom(1), call.container('Array', pieces(call))),
    match: (call) => (usePattern(call, 'match'), matchOf(call, call.self)),
    matchAll: (call) => (usePattern(call, 'matchAll'), call.container('Iterator', matchOf(call, call.self))),
    search: (call) => (usePattern(call, 'search'), call.asText(call.self), call.number),
    ...alike('replace replaceAll', replace),
    '@iterator': (call) => call.container('Iterator', pieces(call)),
  },
};

const makeRegExp: Model = (call) => (call.asText(...call.from(0)), call.container('RegExp', call.heap.nothing));

export const REGEXP: ClassModel = {
  // Without `new`, it hands back a regular expression that it is given.
  call: (call) => call.heap.union(makeRegExp(call), derive(call.heap, call.arg(0), keepRegExps)),
  construct: makeRegExp,
  numbers: /^(lastIndex|global|ignoreCase|multiline|sticky|unicode|unicodeSets|dotAll|hasIndices)$/,
  strings: /^(source|flags)$/,
  members: { exec: (call) => matchOf(call, call.arg(0)), test: toNumber, ...alike('toString', toText) },
};

function keepRegExps(value: Value, to: Values): void {
  if (value instanceof Container && value.kind === 'RegExp') to.add(value);
}

/** A text that is not written in place can be that of any other call. */
const symbolFor: Model = (call) => {
  const { tokens } = call.heap;
  const [text] = call.written ?? [];
  call.asText(call.arg(0));
  if (text?.type === 'Literal' && typeof text.value === 'string') return tokens.registered(text.value).cell;
  tokens.registered('');
  return tokens.sharedSymbols;
};

export const SYMBOL: ClassModel = {
  call: (call) => (call.asText(...call.from(0)), call.heap.tokens.symbol(call.node ?? 'without a place').cell),
  statics: { for: symbolFor },
  strings: /^description$/,
  members: alike('toString', toText),
};
