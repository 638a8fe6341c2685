import { pick, runChecks, thrown } from './_checks.mjs';

export default async function use(lib) {
  const { observable, autorun, computed, runInAction, reaction } = lib;
  const watch = (fn) => {
    const log = [];
    autorun(() => log.push(fn()));
    return log;
  };
  const changes = (target, keys) => {
    const log = [];
    lib.observe(target, (c) => log.push(pick(c, keys)));
    return log;
  };
  return runChecks({
    exports: () => Object.keys(lib).sort(),
    configure: () => lib.configure({ enforceActions: 'never' }),
    object() {
      const o = observable({
          a: 1,
          n: { b: 2 },
          get sum() {
            return this.a + this.n.b;
          },
        }),
        log = watch(() => o.sum);
      o.a = 2;
      runInAction(() => {
        o.a = 3;
        o.n.b = 4;
      });
      return [log, lib.toJS(o), Object.keys(o)];
    },
    box() {
      const b = observable.box({ x: 1 }, { equals: lib.compareStructural, deep: false }),
        log = changes(b, 'type oldValue newValue observableKind');
      b.set({ x: 1 });
      b.set({ x: 2 });
      return log;
    },
    array() {
      const a = observable([3, 1]),
        log = changes(a, 'type index added removed addedCount removedCount newValue');
      a.push(2);
      a[0] = 5;
      a.remove(1);
      a.replace([7, 8]);
      return [log, a.map((x) => x * 2), a.toJSON(), a.clear()];
    },
    map() {
      const m = observable.map({ a: 1 }),
        log = changes(m, 'type name oldValue newValue'),
        has = watch(() => m.has('b'));
      m.set('b', 2);
      m.merge({ a: 5 });
      m.delete('b');
      m.replace({ z: 0 });
      return [log, has, m.toJSON(), m.size, m instanceof lib.ObservableMap];
    },
    set() {
      const s = observable.set([1]),
        log = changes(s, 'type oldValue newValue'),
        size = watch(() => s.size);
      s.add(2);
      s.delete(1);
      return [log, size, [...s], lib.isObservableSet(s)];
    },
    computed() {
      const b = observable.box(1),
        c = computed(() => b.get() % 2, { keepAlive: true, set: (v) => b.set(v) }),
        log = watch(() => c.get());
      c.set(3);
      c.set(4);
      return [log, lib.isComputed(c)];
    },
    makeObservable() {
      class A {
        n = 1;
        r = {};
        constructor() {
          lib.makeObservable(this, { n: observable, r: lib.observableRef, twice: computed, inc: lib.action });
        }
        get twice() {
          return this.n * 2;
        }
        inc() {
          this.n++;
        }
      }
      class B extends A {
        constructor() {
          super();
          lib.makeObservable(this, { inc: lib.override });
        }
        inc() {
          super.inc();
          super.inc();
        }
      }
      const b = new B(),
        log = watch(() => b.twice);
      b.inc();
      return [
        log,
        lib.isAction(b.inc),
        lib.isObservable(b.r),
        lib.isComputedProp(b, 'twice'),
        lib.isObservableProp(b, 'n'),
      ];
    },
    makeAuto() {
      class S {
        items = [];
        skip = 0;
        constructor() {
          lib.makeAutoObservable(this, { skip: false }, { autoBind: true });
        }
        add(x) {
          this.items.push(x);
        }
      }
      const s = new S(),
        log = watch(() => s.items.length),
        { add } = s;
      add(1);
      return [log, lib.isObservableProp(s, 'skip')];
    },
    reaction() {
      const b = observable.box(0),
        log = [];
      reaction(
        () => b.get(),
        (v, old, r) => {
          log.push([v, old]);
          if (v === 2) r.dispose();
        },
        { fireImmediately: true },
      );
      b.set(1);
      b.set(2);
      b.set(3);
      return log;
    },
    reactionOptions() {
      const b = observable.box(0),
        log = [],
        stop = new AbortController();
      autorun(
        () => {
          if (b.get()) throw new Error('boom');
        },
        { onError: (e) => log.push(e.message), scheduler: (run) => (log.push('sched'), run()), signal: stop.signal },
      );
      b.set(1);
      stop.abort();
      b.set(2);
      return log;
    },
    reactionClass() {
      const b = observable.box(0),
        log = [],
        r = new lib.Reaction('mine', () => log.push('stale'));
      r.track(() => b.get());
      b.set(1);
      r.dispose();
      return [log, r.isDisposed];
    },
    async when() {
      const b = observable.box(0),
        p = lib.when(() => b.get() > 0),
        q = lib.when(() => false);
      b.set(1);
      await p;
      q.cancel();
      return (await thrown(() => q)).message;
    },
    async flow() {
      const f = lib.flow(function* (x) {
          return (yield Promise.resolve(x)) + 1;
        }),
        p = f(1);
      p.cancel();
      const e = await thrown(() => p);
      return [lib.isFlowCancellationError(e), e.message, await f(2), lib.isFlow(f)];
    },
    intercept() {
      const o = observable({ a: 1 });
      lib.intercept(o, 'a', (c) => (c.newValue < 0 ? null : { ...c, newValue: c.newValue * 2 }));
      o.a = 2;
      o.a = -1;
      return o.a;
    },
    objectApi() {
      const o = observable({}),
        log = watch(() => lib.keys(o));
      lib.set(o, 'a', 1);
      lib.extendObservable(o, { b: 2 });
      lib.remove(o, 'a');
      return [log, lib.entries(o), lib.values(o), lib.has(o, 'b'), lib.get(o, 'b')];
    },
    atom() {
      const log = [],
        a = lib.createAtom(
          'clock',
          () => log.push('on'),
          () => log.push('off'),
        ),
        stop = autorun(() => log.push(a.reportObserved()));
      a.reportChanged();
      stop();
      return log;
    },
    becomeObserved() {
      const log = [],
        o = observable({ a: 1 });
      lib.onBecomeObserved(o, 'a', () => log.push('on'));
      lib.onBecomeUnobserved(o, 'a', () => log.push('off'));
      autorun(() => o.a)();
      return log;
    },
    trees() {
      const b = observable.box(1, { name: 'b' }),
        c = computed(() => b.get(), { name: 'c' }),
        stop = autorun(() => c.get(), { name: 'r' });
      return [lib.getDependencyTree(stop), lib.getObserverTree(b), lib.getDebugName(c)];
    },
    untracked() {
      const b = observable.box(0),
        log = watch(() => lib.untracked(() => b.get()));
      lib.transaction(() => b.set(1));
      return log;
    },
    cycle: async () => {
      const c = computed(() => c.get(), { name: 'loop' });
      return (await thrown(() => c.get())).message;
    },
    shallow() {
      const o = observable(
          { list: [{}], point: { x: 1 } },
          { list: lib.observableShallow, point: lib.observableStruct },
        ),
        log = watch(() => o.point.x);
      o.point = { x: 1 };
      o.point = { x: 2 };
      return [log, lib.isObservableArray(o.list), lib.isObservable(o.list[0])];
    },
    reactionError() {
      const log = [],
        off = lib.onReactionError((e) => log.push(e.message));
      autorun(() => {
        throw new Error('lost');
      });
      off();
      return log;
    },
  });
}
