// Numbers, booleans and bigints.
import { alike, numeric, type ClassModel, type Model } from './model.js';
import { toNumber } from './strings.js';

const digits: Model = (call) => (call.numbersFrom(0), call.heap.tokens.digits.cell);

export const NUMBER: ClassModel = {
  call: numeric,
  statics: { ...alike('isFinite isInteger isNaN isSafeInteger', numeric), ...alike('parseInt parseFloat', toNumber) },
  members: {
    ...alike('toFixed toPrecision toExponential', digits),
    // In a radix above ten it can spell a name.
    ...alike('toString', (call) => (call.from(0).length ? call.anyString : digits(call))),
    ...alike('valueOf', numeric),
  },
  numbers: /^([A-Z_]+|NaN)$/,
  anyFunction: (call) => call.heap.union(call.numbersFrom(0), call.anyString),
};

export const BOOLEAN: ClassModel = { call: numeric, members: {} };
export const BIG_INT: ClassModel = { call: numeric, statics: alike('asIntN asUintN', numeric), members: {} };

export const MATH: ClassModel = {
  statics: {
    ...alike('abs ceil floor round trunc sign min max random pow sqrt cbrt hypot imul clz32 fround', numeric),
    ...alike(
      'exp expm1 log log2 log10 log1p sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh',
      numeric,
    ),
  },
  numbers: /^[A-Z]/,
  anyFunction: numeric,
};
