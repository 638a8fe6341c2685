// Strings, regular expressions and symbols.
import type * as estree from 'estree';
import type { Heap } from '../heap.js';
import { ANY_NUMBER, ANY_STRING } from '../keys.js';
import { AbstractObject, Container } from '../objects.js';
import { OutsideObject } from '../outside.js';
import { byLanguage, callEach, pieceOf, wordsOf } from '../properties.js';
import { derive } from '../derived.js';
import { plainObjectAt } from '../protocols.js';
import { useAsText } from '../text.js';
import { Phrase, type Call, type Value, type Values } from '../values.js';
import { arrayOf, iteratorOf } from './arrays.js';
import { reasonOf, type Behaviour, type Model, type Models } from './builtin.js';

function asText(call: Call, ...all: Values[]): void {
  for (const values of all)
    useAsText(call.heap, values, reasonOf(call, 'a key that was listed is used as text here', 'data'));
}

function pieceOfOne(value: Value, to: Values): void {
  if (value instanceof AbstractObject && !(value instanceof OutsideObject))
    derive(value.heap, derive(value.heap, value.cell, wordsOf), pieceOfOne).flowsTo(to);
  else to.add(pieceOf(value, byLanguage(value.heap)));
}

function pieces(call: Call, strings: Values): Values {
  asText(call, strings, ...call.from(0));
  return derive(call.heap, strings, pieceOfOne);
}

/** The object of a match's named groups, whose keys are written in the pattern. */
function groupsOf({ heap, node }: Call, values: Values, role = 'groups'): Values {
  const groups = plainObjectAt(heap, node, role, false);
  groups.define(
    ANY_STRING,
    values,
    'enumerable',
    heap.reason('data', 'it may be a group of a regular expression', node),
  );
  return groups.cell;
}

function matchOf(call: Call, strings: Values): Values {
  const { heap, node } = call;
  const parts = pieces(call, strings);
  const match = heap.allocate(node, 'match', () => new Container(heap, node, 'Array'));
  const spans = arrayOf(call, heap.number.cell);
  const indices = heap.allocate(node, 'indices', () => new Container(heap, node, 'Array'), 0);
  indices.put(ANY_NUMBER, spans);
  indices.define(heap.name('groups'), groupsOf(call, spans, 'spans'), 'enumerable', byLanguage(heap));
  match.put(ANY_NUMBER, parts);
  const members = { index: heap.number.cell, input: parts, groups: groupsOf(call, parts), indices: indices.cell };
  for (const [name, values] of Object.entries(members))
    match.define(heap.name(name), values, 'enumerable', byLanguage(heap));
  return match.cell;
}

const replace: Model = (call, self) => {
  const { heap } = call;
  const parts = pieces(call, self);
  const further = heap.union(parts, heap.number.cell, groupsOf(call, parts));
  asText(call, callEach(call.arg(1), call.further([parts], further)));
  return heap.anyString.cell;
};

const CUTTING = ['slice', 'substring', 'substr', 'at', 'charAt', 'toString', 'valueOf', 'normalize'];
const TRIMMING = ['trim', 'trimStart', 'trimEnd', 'trimLeft', 'trimRight'];
const CHANGING_CASE = ['toLowerCase', 'toUpperCase', 'toLocaleLowerCase', 'toLocaleUpperCase'];

export const STRING_MEMBERS: Models = {
  ...Object.fromEntries([...CUTTING, ...TRIMMING, ...CHANGING_CASE].map((name) => [name, pieces])),
  split: (call, self) => arrayOf(call, pieces(call, self)),
  match: matchOf,
  matchAll: (call, self) => iteratorOf(call, matchOf(call, self)),
  search: (call, self) => (pieces(call, self), call.heap.number.cell),
  replace,
  replaceAll: replace,
  '@iterator': (call, self) => iteratorOf(call, pieces(call, self)),
};

function toStringOne(value: Value, to: Values): void {
  const { heap, key } = value;
  if (value instanceof Phrase) to.add(value);
  else if (value instanceof AbstractObject && !(value instanceof OutsideObject))
    derive(heap, value.cell, wordsOf).flowsTo(to);
  else to.add(key.kind === 'vague' || key.kind === 'name' ? heap.stringFor(key) : heap.anyString);
}

export const STRING: Behaviour = {
  makes: 'result',
  call(call) {
    const { heap, node } = call;
    asText(call, call.arg(0));
    if (node) heap.conversions.push([node, call.arg(0)]);
    return heap.union(derive(heap, call.arg(0), toStringOne), heap.string('[object Object] undefined null').cell);
  },
};

export const STRING_STATICS: Models = {
  raw: (call) => (asText(call, ...call.from(0)), call.heap.anyString.cell),
};

export const REGEXP_MEMBERS: Models = { exec: (call) => matchOf(call, call.arg(0)) };

export const REGEXP: Behaviour = {
  initialise: (call) => asText(call, ...call.from(0)),
  call: (call) => (
    asText(call, ...call.from(0)),
    new AbstractObject(call.heap, call.node, call.heap.library.prototypeOf('RegExp')).cell
  ),
};

export const SYMBOL: Behaviour = {
  call: (call) => (asText(call, call.arg(0)), call.heap.symbol(call.node ?? registered('')).cell),
};

/** The name under which all code knows the symbol that `Symbol.for(text)` gives. */
export const registered = (text: string): string => `for ${text}`;

function textOf(node: estree.Node | undefined): string | undefined {
  const [first] = node?.type === 'CallExpression' ? node.arguments : [];
  return first?.type === 'Literal' && typeof first.value === 'string' ? first.value : undefined;
}

/** A text that is not written in place can be that of any other call. */
function registeredSymbols(heap: Heap, text: string | undefined): Values {
  const symbol = heap.symbol(registered(text ?? ''));
  heap.registeredSymbols.add(symbol);
  return text === undefined ? heap.registeredSymbols : symbol.cell;
}

export const SYMBOL_STATICS: Models = {
  for: (call) => (asText(call, call.arg(0)), registeredSymbols(call.heap, textOf(call.node))),
};
