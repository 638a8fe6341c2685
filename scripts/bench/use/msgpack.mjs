import { pick, runChecks, thrown } from './_checks.mjs';

export default async function use(lib) {
  const { encode, decode } = lib;
  const sample = {
    nil: null,
    yes: true,
    ints: [0, 127, -33, 300, 70000, 2 ** 40, -(2 ** 40)],
    f: 1.5,
    s: 'héllo 🌍',
    long: 'x'.repeat(300),
    bin: new Uint8Array([1, 2]),
    deep: { a: [{ b: 1 }] },
  };
  async function* bytewise(...buffers) {
    for (const buffer of buffers) for (const byte of buffer) yield Uint8Array.of(byte);
  }
  const collect = async (iterable) => {
    const out = [];
    for await (const item of iterable) out.push(item);
    return out;
  };
  const failure = async (fn) => {
    const e = await thrown(fn);
    return [e.message, e instanceof lib.DecodeError, e instanceof RangeError];
  };
  return runChecks({
    exports: () => Object.keys(lib).sort(),
    encode: () => encode(sample),
    roundTrip: () => decode(encode(sample)),
    encodeOptions: () => [
      encode({ b: 1, a: undefined, c: 2 }, { sortKeys: true, ignoreUndefined: true }),
      encode(0.1, { forceFloat32: true }),
      encode(1, { forceIntegerToFloat: true }),
      encode(sample, { initialBufferSize: 4 }).length,
    ],
    bigint: () => decode(encode([2n ** 63n, -5n], { useBigInt64: true }), { useBigInt64: true }),
    rawStrings: () => decode(encode({ k: 'abc' }), { rawStrings: true }),
    keyConverter: () => decode(encode({ a: 1 }), { mapKeyConverter: (key) => `_${key}` }),
    keyDecoder: () =>
      decode(encode({ ab: 1 }), {
        keyDecoder: { canBeCached: () => true, decode: (_b, offset, length) => `${offset}:${length}` },
      }),
    dates: () => [0, 1500, 2 ** 45, -1].map((ms) => [encode(new Date(ms)), decode(encode(new Date(ms)))]),
    timeSpec: () => [
      lib.EXT_TIMESTAMP,
      lib.encodeDateToTimeSpec(new Date(1234)),
      lib.decodeTimestampToTimeSpec(lib.encodeTimeSpecToTimestamp({ sec: 5, nsec: 6 })),
    ],
    extData: () => pick(decode(encode(new lib.ExtData(7, Uint8Array.of(1, 2, 3)))), 'type data'),
    codec() {
      const extensionCodec = new lib.ExtensionCodec(),
        context = { seen: [] };
      extensionCodec.register({
        type: 1,
        encode: (v, c) => (v instanceof Set ? (c.seen.push('enc'), encode([...v])) : null),
        decode: (d, t, c) => (c.seen.push(t), new Set(decode(d))),
      });
      return [
        decode(encode({ s: new Set([1, 2]) }, { extensionCodec, context }), { extensionCodec, context }),
        context,
      ];
    },
    duckCodec() {
      const extensionCodec = {
        tryToEncode: (v) => (v instanceof RegExp ? new lib.ExtData(2, encode(v.source)) : null),
        decode: (d, t) => [t, decode(d)],
      };
      return decode(encode([/a+/], { extensionCodec }), { extensionCodec });
    },
    defaultCodec: () => lib.ExtensionCodec.defaultCodec.tryToEncode(new Date(0), undefined).type,
    reuse() {
      const e = new lib.Encoder({ sortKeys: true }),
        d = new lib.Decoder();
      return [1, 2].map((n) => d.decode(e.encodeSharedRef({ z: n, a: [n] })));
    },
    subclass() {
      class E extends lib.Encoder {
        encode(v) {
          return super.encode([v]);
        }
      }
      return new E().encode(1);
    },
    multi: () => [...lib.decodeMulti(Uint8Array.of(1, 0x91, 2, 0xc0))],
    async: () => lib.decodeAsync(bytewise(encode(sample))),
    arrayStream: () => collect(lib.decodeArrayStream(bytewise(encode([1, { a: 2 }, 'x'])))),
    multiStream: () => collect(lib.decodeMultiStream(new Blob([encode(1), encode({ a: 1 })]).stream())),
    limits: () =>
      Promise.all(
        [
          ['abc', 'maxStrLength'],
          [[1, 2], 'maxArrayLength'],
          [{ a: 1, b: 2 }, 'maxMapLength'],
          [new Uint8Array(2), 'maxBinLength'],
          [new Date(0), 'maxExtLength'],
        ].map(([v, o]) => failure(() => decode(encode(v), { [o]: 1 }))),
      ),
    badInput: () => Promise.all([[0xc1], [1, 2]].map((bytes) => failure(() => decode(Uint8Array.from(bytes))))),
    tooDeep: () => failure(() => encode([[[1]]], { maxDepth: 2 })),
  });
}
