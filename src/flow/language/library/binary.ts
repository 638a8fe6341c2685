// Dates and binary data, which hold only numbers.
import type { Heap } from '../heap.js';
import { ANY_NUMBER, type ExactKey, type Key, type VagueKey } from '../keys.js';
import { Container, type VagueRead } from '../objects.js';
import { elementsOf } from '../properties.js';
import { iterate } from '../protocols.js';
import type { Reason } from '../reasons.js';
import type { Slot } from '../slot.js';
import type { Values } from '../values.js';
import { alike, numeric, type ClassModel, type Model, type ModelledCall } from './model.js';
import { toNumber, toText } from './strings.js';

const ELEMENTS = 'Int8 Uint8 Int16 Uint16 Int32 Uint32 Float32 Float64 BigInt64 BigUint64'.split(' ');

/** Whatever is assigned to its elements, they are numbers. */
class Numbers extends Container {
  constructor(heap: Heap, kind: string) {
    super(heap, undefined, kind);
    if (kind.endsWith('Array')) this.define(ANY_NUMBER, heap.tokens.number.cell, 'enumerable');
  }

  override put(key: Key, values: Values, reason?: Reason): Slot {
    return key.kind === 'index' || key === ANY_NUMBER ? this.slot(key) : super.put(key, values, reason);
  }

  override get(key: ExactKey): Slot {
    if (key.kind !== 'index') return super.get(key);
    this.slot(key).values.add(this.heap.tokens.number);
    return this.slot(key);
  }

  protected override startVagueRead(key: VagueKey, read: VagueRead): void {
    read.values.add(this.heap.tokens.number);
    if (key.form !== 'number') super.startVagueRead(key, read);
  }
}

/** One abstract object stands for all of a class. */
export function instanceOf(heap: Heap, kind: string): Values {
  return heap.allocator.allocate(undefined, heap.purpose(Numbers, kind), () => new Numbers(heap, kind), 0).cell;
}

const making =
  (kind: string): Model =>
  (call) => (call.numbersFrom(0), instanceOf(call.heap, kind));
const itself: Model = (call) => (call.numbersFrom(0), call.self);

/** The first argument is iterated, or read as an array. */
function copyNumbers(call: ModelledCall): void {
  const { heap } = call;
  call.numbersFrom(1);
  iterate(heap, call.arg(0));
  elementsOf(heap, call.arg(0));
}

const BUFFER = { buffer: (heap: Heap) => instanceOf(heap, 'ArrayBuffer') };
const SIZES = /^(length|byteLength|byteOffset|BYTES_PER_ELEMENT)$/;

const OF_TYPED_ARRAYS = {
  set: (call) => (copyNumbers(call), call.heap.nothing),
  ...alike('subarray slice fill reverse copyWithin', itself),
  ...alike('at includes indexOf lastIndexOf', numeric),
  ...alike('join toString', toText),
  ...alike('keys values @iterator', (call) => call.container('Iterator', call.number)),
} satisfies ClassModel['members'];

const typedArray = (kind: string): ClassModel => ({
  construct: (call) => (copyNumbers(call), instanceOf(call.heap, kind)),
  members: OF_TYPED_ARRAYS,
  numbers: SIZES,
  objects: BUFFER,
});

const FIELDS = ['FullYear', 'Month', 'Date', 'Day', 'Hours', 'Minutes', 'Seconds', 'Milliseconds'];
const accessors = (names: string[]): string => names.map((name) => `get${name} set${name}`).join(' ');

export const NUMERIC_CLASSES: Readonly<Record<string, ClassModel>> = {
  ...Object.fromEntries([...ELEMENTS, 'Uint8Clamped'].map((name) => [`${name}Array`, typedArray(`${name}Array`)])),
  ArrayBuffer: {
    construct: (call) => (call.arg(0), instanceOf(call.heap, 'ArrayBuffer')),
    statics: { isView: numeric },
    members: { slice: itself },
    numbers: SIZES,
  },
  DataView: {
    construct: making('DataView'),
    members: alike(accessors(ELEMENTS), numeric),
    numbers: SIZES,
    objects: BUFFER,
  },
  Date: {
    construct: (call) => (call.asText(call.arg(0)), making('Date')(call)),
    statics: { ...alike('now UTC', numeric), parse: toNumber },
    members: {
      ...alike(
        `${accessors(['Time', ...FIELDS, ...FIELDS.map((name) => `UTC${name}`)])} getTimezoneOffset valueOf`,
        numeric,
      ),
      ...alike('toString toISOString toUTCString toDateString toTimeString toJSON', toText),
    },
  },
};
