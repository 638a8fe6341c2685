/** The globals of ES2015 that every target has. Reading one, or a member of one, neither throws nor runs code. */
export const STANDARD_GLOBALS: ReadonlySet<string> = new Set(
  `undefined NaN Infinity Object Function Boolean Symbol Number Math Date String RegExp Array Map Set WeakMap WeakSet JSON
  Promise Proxy Reflect Error EvalError RangeError ReferenceError SyntaxError TypeError URIError ArrayBuffer DataView
  Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array
  isFinite isNaN parseFloat parseInt decodeURI decodeURIComponent encodeURI encodeURIComponent eval arguments`.split(
    /\s+/,
  ),
);
