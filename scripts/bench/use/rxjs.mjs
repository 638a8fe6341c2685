import { pick, runChecks, thrown } from './_checks.mjs';

export default async function use(lib) {
  const { of, from, range, map, take, Subject, Observable } = lib;
  const all = (source) => lib.lastValueFrom(source.pipe(lib.toArray()));
  const virtual = (make) => {
    const s = new lib.VirtualTimeScheduler(),
      log = [];
    make(s).subscribe({
      next: (v) => log.push([s.now(), v]),
      error: (e) => log.push([e.name, e.info]),
      complete: () => log.push('done'),
    });
    s.flush();
    return log;
  };
  return runChecks({
    exports: () => Object.keys(lib).sort(),
    pipe: () =>
      all(
        range(1, 10).pipe(
          lib.filter((n) => n % 2),
          map((n, i) => n * i),
          lib.scan((a, b) => a + b, 0),
          lib.skip(1),
          lib.pairwise(),
          lib.bufferCount(2),
        ),
      ),
    teardown() {
      const log = [],
        s = new Observable((o) => {
          o.next(1);
          o.add(() => log.push('added'));
          return { unsubscribe: () => log.push('down') };
        }).subscribe((v) => log.push(v));
      s.unsubscribe();
      return [log, s.closed];
    },
    inputs: () =>
      all(
        lib.concat(
          from(Promise.resolve(1)),
          from(new Set([2])),
          from(
            (async function* () {
              yield 3;
            })(),
          ),
          from({ [lib.observable]: () => ({ subscribe: (o) => (o.next(4), o.complete(), { unsubscribe() {} }) }) }),
        ),
      ),
    flatten: () =>
      Promise.all(
        ['mergeMap', 'concatMap', 'switchMap', 'exhaustMap'].map((op) =>
          virtual((s) =>
            lib.interval(2, s).pipe(
              take(3),
              lib[op]((n) => lib.timer(3, s).pipe(map(() => n))),
            ),
          ),
        ),
      ),
    combine: () =>
      Promise.all(
        [
          lib.combineLatest({ a: of(1), b: of(2, 3) }),
          lib.forkJoin({ a: of(1, 2) }),
          lib.zip(of(1, 2), of('a', 'b')),
          lib.race(lib.NEVER, of(1)),
          of(1).pipe(lib.withLatestFrom(of(2))),
        ].map(all),
      ),
    subjects: () =>
      [new Subject(), new lib.BehaviorSubject(0), new lib.ReplaySubject(2), new lib.AsyncSubject()].map((s) => {
        const log = [];
        s.next(1);
        s.next(2);
        s.asObservable().subscribe((v) => log.push(v));
        const observed = s.observed;
        s.next(3);
        s.complete();
        return [log, observed, s.value];
      }),
    time: () =>
      [
        (s) => lib.debounceTime(3, s),
        (s) => lib.throttleTime(5, s, { leading: false, trailing: true }),
        (s) => lib.bufferTime(5, s),
        (s) => lib.delay(4, s),
        (s) => lib.timestamp(s),
      ].map((op) => virtual((s) => lib.interval(2, s).pipe(take(5), op(s)))),
    timeInterval: () =>
      virtual((s) =>
        lib.interval(2, s).pipe(
          take(2),
          lib.timeInterval(s),
          map((x) => pick(x, 'value interval')),
        ),
      ),
    timeout: () => virtual((s) => lib.concat(of(1), lib.NEVER).pipe(lib.timeout({ each: 5, scheduler: s, meta: 'm' }))),
    retry() {
      let n = 0;
      return all(
        lib
          .defer(() => (++n < 3 ? lib.throwError(() => new Error('x')) : of(n)))
          .pipe(lib.retry({ count: 5, resetOnSuccess: true, delay: () => of(0) }), lib.repeat({ count: 2 })),
      );
    },
    share() {
      let subs = 0;
      const log = [],
        s = lib.defer(() => (subs++, of(1, 2))),
        a = s.pipe(lib.shareReplay({ bufferSize: 1, refCount: false })),
        b = s.pipe(lib.share({ connector: () => new lib.ReplaySubject(), resetOnComplete: false }));
      for (const x of [a, a, b, b]) x.subscribe((v) => log.push(v));
      return [log, subs];
    },
    connectable() {
      const log = [],
        c = lib.connectable(of(1, 2), { connector: () => new Subject(), resetOnDisconnect: false });
      c.subscribe((v) => log.push(v));
      c.connect();
      return log;
    },
    groupBy: () =>
      all(
        range(0, 5).pipe(
          lib.groupBy((n) => n % 2, { element: (n) => n * 10 }),
          lib.mergeMap((g) =>
            g.pipe(
              lib.toArray(),
              map((v) => [g.key, v]),
            ),
          ),
        ),
      ),
    materialize: () =>
      all(
        lib
          .concat(
            of(1),
            lib.throwError(() => 'e'),
          )
          .pipe(
            lib.materialize(),
            map((n) => pick(n, 'kind value error hasValue')),
          ),
      ),
    dematerialize: () => all(of({ kind: 'N', value: 1 }, { kind: 'C' }).pipe(lib.dematerialize())),
    tap() {
      const log = [];
      of(1)
        .pipe(
          lib.tap(
            Object.fromEntries(
              ['subscribe', 'next', 'complete', 'unsubscribe', 'finalize'].map((k) => [k, () => log.push(k)]),
            ),
          ),
        )
        .subscribe();
      return log;
    },
    generate: () =>
      all(lib.generate({ initialState: 1, condition: (n) => n < 9, iterate: (n) => n * 2, resultSelector: String })),
    events() {
      const log = [],
        t = new EventTarget(),
        handlers = {};
      lib.fromEvent(t, 'x', { once: true }).subscribe((e) => log.push(e.type));
      lib.fromEvent({ on: (n, h) => (handlers[n] = h), off() {} }, 'y').subscribe((v) => log.push(v));
      t.dispatchEvent(new Event('x'));
      handlers.y(1, 2);
      return log;
    },
    schedulers: () =>
      all(lib.merge(...['async', 'asap', 'queue'].map((n) => lib.scheduled([n], lib[`${n}Scheduler`])))),
    reschedule() {
      const log = [];
      lib.queueScheduler.schedule(
        function (n) {
          log.push(n);
          if (n < 2) this.schedule(n + 1);
        },
        0,
        0,
      );
      return log;
    },
    subclass() {
      class Store extends lib.BehaviorSubject {
        next(v) {
          super.next(v * 2);
        }
      }
      class Loud extends lib.Subscriber {
        _next(v) {
          super._next(`${v}!`);
        }
      }
      const log = [],
        s = new Store(1);
      s.subscribe(new Loud({ next: (v) => log.push(v), error() {}, complete() {} }));
      s.next(2);
      return [log, s.getValue()];
    },
    errors: () =>
      Promise.all(
        [
          [lib.EMPTY.pipe(lib.first()), 'EmptyError'],
          [of(1).pipe(lib.elementAt(3)), 'ArgumentOutOfRangeError'],
          [of(1, 2).pipe(lib.single()), 'SequenceError'],
        ].map(async ([s, n]) => {
          const e = await thrown(() => all(s));
          return [e.name, e.message, e instanceof lib[n]];
        }),
      ),
    async unsubscriptionError() {
      const e = await thrown(() =>
        new lib.Subscription(() => {
          throw new Error('t');
        }).unsubscribe(),
      );
      return [e.name, e.errors.map((x) => x.message)];
    },
    defaultValue: () => lib.firstValueFrom(lib.EMPTY, { defaultValue: 7 }),
    config: () =>
      new Promise((resolve) => {
        lib.config.onUnhandledError = resolve;
        lib.throwError(() => 'lost').subscribe();
      }),
    windows: () =>
      all(
        range(0, 5).pipe(
          lib.windowCount(2),
          lib.concatMap((w) => w.pipe(lib.reduce((a, b) => a + b, 0))),
        ),
      ),
  });
}
