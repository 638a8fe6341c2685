import { runChecks, thrown } from './_checks.mjs';

export default async function use(lib) {
  const { signal, computed, effect, batch, untracked } = lib;
  return runChecks({
    exports: () => Object.keys(lib).sort(),
    readWrite() {
      const s = signal(1);
      s.value++;
      return [s.value, s.peek(), s.valueOf(), s.toString(), JSON.stringify({ s })];
    },
    brand: () => [String(signal().brand), signal(1) instanceof lib.Signal, computed(() => 1) instanceof lib.Computed],
    diamond() {
      let runs = 0;
      const a = signal(1),
        b = computed(() => a.value + 1),
        c = computed(() => a.value * 2);
      const d = computed(() => (runs++, b.value + c.value)),
        seen = [d.value, d.value];
      a.value = 5;
      return [seen, d.value, runs];
    },
    cleanup() {
      const log = [],
        a = signal(0),
        stop = effect(() => {
          const v = a.value;
          log.push(v);
          return () => log.push(`clean ${v}`);
        });
      a.value = 1;
      stop();
      a.value = 2;
      return log;
    },
    selfDispose() {
      const log = [],
        a = signal(0);
      effect(function () {
        log.push(a.value);
        if (a.value) this.dispose();
      });
      a.value = 1;
      a.value = 2;
      return log;
    },
    symbolDispose() {
      const log = [],
        a = signal(0);
      effect(() => void log.push(a.value))[Symbol.dispose]();
      a.value = 1;
      return log;
    },
    batch() {
      const log = [],
        a = signal(0),
        b = signal(0);
      effect(() => void log.push(a.value + b.value));
      return [
        batch(() => {
          a.value = 1;
          batch(() => (b.value = 2));
          return 'r';
        }),
        log,
      ];
    },
    batchRevert() {
      let runs = 0;
      const a = signal(0);
      effect(() => {
        a.value;
        runs++;
      });
      batch(() => {
        a.value = 1;
        a.value = 0;
      });
      return runs;
    },
    untracked() {
      const log = [],
        a = signal(0),
        b = signal(0);
      effect(() => void log.push(a.value + untracked(() => b.value)));
      b.value = 5;
      a.value = 1;
      return log;
    },
    dynamicDeps() {
      const log = [],
        on = signal(true),
        a = signal('a'),
        b = signal('b');
      effect(() => void log.push(on.value ? a.value : b.value));
      b.value = 'B';
      on.value = false;
      a.value = 'A';
      return log;
    },
    subscribe() {
      const log = [],
        a = signal(1),
        off = computed(() => a.value * 2).subscribe((v) => log.push(v));
      a.value = 2;
      off();
      a.value = 3;
      return log;
    },
    options() {
      const log = [],
        a = signal(1, {
          name: 'a',
          watched() {
            log.push(['on', this.name]);
          },
          unwatched() {
            log.push('off');
          },
        });
      const c = computed(() => a.value, { name: 'c', watched: () => log.push('c on') });
      effect(() => void c.value, { name: 'e' })();
      return [log, c.name];
    },
    subclass() {
      class Counter extends lib.Signal {
        inc() {
          this.value++;
        }
      }
      const c = new Counter(1),
        d = computed(() => c.value * 2);
      c.inc();
      return d.value;
    },
    action() {
      const log = [],
        a = signal(0);
      effect(() => void log.push(a.value));
      return [
        lib.action((n) => {
          a.value = n;
          a.value += n;
          return n;
        })(2),
        log,
      ];
    },
    model() {
      const log = [],
        Model = lib.createModel((start) => {
          const n = signal(start);
          effect(() => void log.push(n.value));
          return {
            n,
            nested: {
              add(k) {
                n.value += k;
                n.value += k;
              },
            },
          };
        });
      const m = new Model(3);
      m.nested.add(1);
      m[Symbol.dispose]();
      m.nested.add(1);
      return [m.n.value, log, Object.keys(m)];
    },
    cycle: async () => {
      const c = computed(() => c.value);
      return (await thrown(() => c.value)).message;
    },
    errorRecovery: async () => {
      const a = signal(0),
        c = computed(() => {
          if (!a.value) throw new Error('zero');
          return a.value;
        });
      const e = await thrown(() => c.value);
      a.value = 1;
      return [e.message, c.value];
    },
  });
}
