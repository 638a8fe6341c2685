import { pick, runChecks, thrown } from './_checks.mjs';

export default async function use(z) {
  const parse = (schema, ...inputs) =>
    inputs.map((input) => {
      const r = schema.safeParse(input);
      return r.success ? { data: r.data } : { issues: r.error.issues };
    });
  const user = () =>
    z.object({
      name: z.string().min(2),
      age: z.number().int().positive().optional(),
      tags: z.array(z.string()).max(2).default([]),
    });
  const bad = { name: 'a', age: -1.5, tags: [1, 'b', 'c'] };
  return runChecks({
    exports: () => [Object.keys(z).sort(), Object.keys(z.z).length, Object.keys(z.locales).length],
    object: () => parse(user(), { name: 'ann', extra: 1 }, bad, null),
    objectOps: () => [
      parse(user().strict(), { name: 'ab', x: 1 }),
      parse(user().pick({ age: true }).required(), {}),
      parse(user().partial().extend({ z: z.null() }).catchall(z.number()), { z: null, q: 1 }),
      user().keyof().options,
      Object.keys(user().shape),
    ],
    strings: () =>
      [
        z.email(),
        z.uuid(),
        z.url(),
        z.ipv4(),
        z.base64(),
        z.iso.datetime({ offset: true }),
        z.string().regex(/^a/).endsWith('z'),
        z.string().trim().toUpperCase(),
      ].map((s) => parse(s, ' nope ', 'a@b.co')),
    numbers: () => [
      parse(z.number().gte(1).lt(5).multipleOf(2), 4, 7, NaN),
      parse(z.bigint().max(3n), 4n),
      parse(z.date().min(new Date(5)), new Date(0)),
      parse(z.coerce.number(), '12'),
    ],
    unions: () => [
      parse(z.union([z.string(), z.number()]), true),
      parse(
        z.discriminatedUnion('t', [z.object({ t: z.literal('a') }), z.object({ t: z.literal('b'), n: z.number() })]),
        { t: 'b', n: 1 },
        { t: 'c' },
      ),
      parse(z.intersection(z.object({ a: z.number() }), z.object({ b: z.number() })), { a: 1, b: 2 }),
    ],
    collections: () => [
      parse(z.tuple([z.string()], z.number()), ['a', 1], []),
      parse(z.record(z.enum(['a', 'b']), z.number()), { a: 1 }),
      parse(z.map(z.string(), z.number()), new Map([['a', 'x']])),
      parse(z.set(z.number()).min(2), new Set([1])),
    ],
    enums() {
      const e = z.enum(['a', 'b', 'c']);
      return [
        e.enum,
        e.exclude(['a']).options,
        parse(e, 'z'),
        parse(z.templateLiteral(['id-', z.number()]), 'id-1', 'x'),
      ];
    },
    wrappers: () => [
      parse(z.string().nullish(), null, undefined),
      parse(
        z.number().catch((c) => c.issues.length),
        'x',
      ),
      parse(z.string().trim().prefault(' a '), undefined),
      Object.isFrozen(z.object({}).readonly().parse({})),
    ],
    refine: () =>
      parse(
        z
          .object({ a: z.number(), b: z.number() })
          .refine((o) => o.a < o.b, { error: 'order', path: ['b'], params: { k: 1 } })
          .superRefine((o, ctx) => ctx.addIssue({ code: 'custom', message: `saw ${o.a}` })),
        { a: 2, b: 1 },
      ),
    transform: () => [
      parse(
        z
          .string()
          .transform((s) => s.length)
          .pipe(z.number().min(2)),
        'abc',
        'a',
      ),
      parse(z.preprocess(String, z.string()), 5),
      parse(z.stringbool({ truthy: ['si'] }), 'si', 'q'),
    ],
    codec() {
      const c = z.codec(z.string(), z.number(), { decode: Number, encode: String });
      return [c.decode('4'), c.encode(5)];
    },
    recursive() {
      const node = z.object({
        n: z.number(),
        get kids() {
          return z.array(node).optional();
        },
      });
      return parse(node, { n: 1, kids: [{ n: 'x' }] });
    },
    async: async () =>
      (
        await z
          .string()
          .refine(async (s) => s === 'ok', 'async no')
          .safeParseAsync('x')
      ).error.issues,
    async error() {
      const e = await thrown(() => user().parse(bad));
      return [e.name, e instanceof z.ZodError, e instanceof Error, e.message];
    },
    formatters() {
      const { error } = user().safeParse(bad);
      return [z.flattenError(error), z.treeifyError(error), z.formatError(error), z.prettifyError(error)];
    },
    errorMaps: () => [
      parse(z.string({ error: (i) => `${i.code}:${i.expected}:${i.input}` }), 1),
      z.number().safeParse('x', { error: () => 'per call', reportInput: true }).error.issues,
    ],
    jitless: () => user().safeParse(bad, { jitless: true }).error.issues,
    locales() {
      try {
        return ['fr', 'de', 'ja', 'ru'].map(
          (l) => (
            z.config(z.locales[l]()),
            [...user().safeParse(bad).error.issues, ...z.email().safeParse('x').error.issues].map((i) => i.message)
          ),
        );
      } finally {
        z.config(z.locales.en());
      }
    },
    toJSONSchema: () => [
      z.toJSONSchema(user().meta({ title: 'User' })),
      z.toJSONSchema(z.tuple([z.email(), z.int().nullable()]), {
        target: 'draft-7',
        io: 'input',
        override: (c) => {
          c.jsonSchema.depth = c.path.length;
        },
      }),
    ],
    fromJSONSchema: () =>
      parse(
        z.fromJSONSchema({
          type: 'object',
          properties: { a: { type: 'string', minLength: 2 } },
          required: ['a'],
          additionalProperties: false,
        }),
        { a: 'ab' },
        { a: 'x', b: 1 },
      ),
    registry() {
      const r = z.registry(),
        s = z.string().describe('d');
      r.add(s, { id: 'S' });
      return [r.get(s), r.has(s), s.description, z.globalRegistry.get(s)];
    },
    async fn() {
      const f = z.function({ input: [z.number()], output: z.string() }).implement((n) => `${n}`);
      return [f(1), (await thrown(() => f('x'))).issues];
    },
    introspection: () => [
      pick(z.string().min(1).max(4), 'type minLength maxLength format'),
      z.array(z.number()).element.def.type,
      z.string().optional().unwrap()._zod.def.type,
      z.string() instanceof z.ZodString,
      z.string() instanceof z.core.$ZodType,
    ],
    standardSchema() {
      const standard = z.string()['~standard'];
      return [pick(standard, 'vendor version'), standard.validate('a'), standard.validate(1).issues];
    },
    custom() {
      class Thing {}
      return [
        parse(z.instanceof(Thing), 1),
        parse(
          z.custom((x) => x === 1, 'not one'),
          2,
        ),
        parse(
          z.string().check((c) => {
            c.issues.push({ code: 'custom', input: c.value, message: 'm' });
          }),
          'a',
        ),
      ];
    },
  });
}
