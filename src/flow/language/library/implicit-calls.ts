// Members that the language runs with no call in the source. They are taken to run on every object that has them.
import type { Heap } from '../heap.js';
import type { ExactKey } from '../keys.js';
import { Container, RecordOrArray, type AbstractObject } from '../objects.js';
import { callEach, forEachObject } from '../properties.js';
import { useAsText } from '../text.js';
import { Call } from '../values.js';
import { describeLibrary } from './description.js';

const CONVERSIONS = ['toString', 'valueOf'];
/** The symbols whose members are called where the language calls them. */
const FOLLOWED = new Set(['iterator', 'asyncIterator', 'dispose', 'asyncDispose', 'hasInstance', 'metadata']);
/** The names that built-in methods and syntax look up on a container, where the models go straight to its contents. */
const BYPASSED = new Set(['constructor', 'then', 'next', 'return', 'throw', 'exec', 'flags', 'join', 'toISOString']);

function convert(heap: Heap, owner: AbstractObject, key: ExactKey): void {
  const hints = heap.constant(...['string', 'number', 'default'].map((hint) => heap.tokens.string(hint)));
  const call = new Call(heap, undefined, heap.noContext, key.kind === 'symbol' ? [hints] : []);
  forEachObject(owner.family, (object) => callEach(object.get(key).values, call, object.cell));
  useAsText(heap, call.result, heap.reason('data', 'a key that was listed is turned into text', owner.node));
}

/** Rule 2. A built-in object with a member of our making that the language looks for is unknown code's. */
function replacesBuiltIn(heap: Heap, owner: AbstractObject, key: ExactKey): boolean {
  const kind = owner instanceof Container ? owner.kind : owner instanceof RecordOrArray && 'Array';
  if (!kind) return false;
  if (key.kind === 'symbol') return key.publicName === 'iterator' || key.publicName === 'asyncIterator';
  if (key.kind !== 'name' || !BYPASSED.has(key.name)) return false;
  return key.name === 'constructor' || heap.library.hasMember(kind, key);
}

export function runImplicitCalls(heap: Heap): void {
  const wellKnown = new Set(Object.keys(describeLibrary().classes.Symbol!.statics));
  heap.slots.forEach(({ key, owner }) => {
    if (!owner.isOurs) return;
    if (key.kind === 'vague') {
      const names = key.isPiece || key.isPattern ? CONVERSIONS.filter((name) => key.spells(name)) : [];
      return names.forEach((name) => convert(heap, owner, heap.tokens.name(name)));
    }
    const name = key.kind === 'name' ? key.name : '';
    const symbol = key.kind === 'symbol' && wellKnown.has(key.publicName!) ? key.publicName : undefined;
    if (CONVERSIONS.includes(name) || symbol === 'toPrimitive') convert(heap, owner, key);
    else if (symbol === 'toStringTag') forEachObject(owner.family, (object) => object.get(key));
    else if ((symbol && !FOLLOWED.has(symbol)) || replacesBuiltIn(heap, owner, key))
      heap.escape(
        owner.family,
        heap.reason('foreign', 'its object changes what the standard library does', owner.node),
      );
  });
}
