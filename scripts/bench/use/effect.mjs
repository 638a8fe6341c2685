import { runChecks } from './_checks.mjs';

export default function use(lib) {
  const { Chunk, Context, Data, Duration, Effect, Either, Equal, Fiber, HashMap, Layer, Match, Option } = lib;
  const { pipe, Queue, Ref, Schedule, Schema, STM, Stream, TRef } = lib;
  class NotFound extends Data.TaggedError('NotFound') {}
  const Person = Schema.Struct({ name: Schema.NonEmptyString, age: Schema.NumberFromString });
  const run = (body) => Effect.runPromise(Effect.gen(body));

  return runChecks({
    modules: () => Object.keys(lib).map((name) => [name, Object.keys(lib[name]).sort()]),
    data: () => [
      Option.map(Option.some(1), (n) => n + 1),
      Either.left('no'),
      Equal.equals(Data.struct({ a: 1 }), Data.struct({ a: 1 })),
      Duration.format(Duration.sum('90 seconds', '5 millis')),
      [...HashMap.modify(HashMap.make(['a', 1], ['b', 2]), 'a', (n) => n + 5)].sort(),
    ],
    errors: () =>
      Effect.runSync(Effect.catchTag(Effect.fail(new NotFound({ id: 7 })), 'NotFound', ({ id }) => Effect.succeed(id))),
    services() {
      const Rate = Context.GenericTag('Rate');
      const doubled = Effect.map(Rate, ({ value }) => value * 2);
      return Effect.runPromise(Effect.provide(doubled, Layer.succeed(Rate, { value: 21 })));
    },
    fibers: () =>
      run(function* () {
        const queue = yield* Queue.bounded(1);
        const taker = yield* Effect.fork(Effect.all([Queue.take(queue), Queue.take(queue)]));
        yield* Queue.offerAll(queue, ['a', 'b']);
        return yield* Fiber.join(taker);
      }),
    retries: () =>
      run(function* () {
        const tries = yield* Ref.make(0);
        const attempt = Effect.filterOrFail(
          Ref.updateAndGet(tries, (n) => n + 1),
          (n) => n > 2,
        );
        return yield* Effect.retry(attempt, Schedule.recurs(5));
      }),
    transactions: () =>
      run(function* () {
        const balance = yield* TRef.make(10);
        return yield* STM.commit(
          STM.zipRight(
            TRef.update(balance, (n) => n - 3),
            TRef.get(balance),
          ),
        );
      }),
    streams: () =>
      Effect.runPromise(
        pipe(
          Stream.range(1, 9),
          Stream.grouped(4),
          Stream.map(Chunk.size),
          Stream.runCollect,
          Effect.map(Chunk.toArray),
        ),
      ),
    schemas: () => [
      Schema.decodeUnknownSync(Person)({ name: 'Ada', age: '36' }),
      Schema.decodeUnknownEither(Person)({ name: '', age: 'x' }).left.message,
    ],
    matching: () =>
      pipe(
        Match.value({ kind: 'b' }),
        Match.when({ kind: 'a' }, () => 1),
        Match.orElse(() => 2),
      ),
  });
}
