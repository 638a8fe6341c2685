import { pick, runChecks, thrown, tick } from './_checks.mjs';

export default async function use(lib) {
  const client = (config) =>
    new lib.QueryClient({
      defaultOptions: { queries: { retry: false, gcTime: Infinity }, mutations: { gcTime: Infinity } },
      ...config,
    });
  const settle = async () => {
    for (let i = 0; i < 4; i++) await tick();
  };
  const until = (observer, test) => new Promise((resolve) => observer.subscribe((r) => test(r) && resolve(r)));
  const brief = (r) =>
    pick(r, 'status fetchStatus data isLoading isSuccess isError isStale isPlaceholderData failureCount');
  return runChecks({
    exports: () => Object.keys(lib).sort(),
    async fetch() {
      let context;
      const c = client(),
        data = await c.query({ queryKey: ['a', 1], meta: { m: 1 }, queryFn: (x) => ((context = x), 5) });
      return [
        data,
        Object.keys(context),
        pick(context, 'queryKey meta'),
        context.signal.aborted,
        Object.keys(c.getQueryState(['a', 1])),
      ];
    },
    async dedupe() {
      let calls = 0;
      const c = client(),
        o = { queryKey: ['d'], staleTime: Infinity, queryFn: async () => ++calls };
      return [await Promise.all([c.query(o), c.query(o)]), await c.query(o)];
    },
    cache() {
      const c = client();
      c.setQueryData(['t', 1], 1);
      c.setQueryData(['t', 2], 2);
      c.setQueriesData({ queryKey: ['t'] }, (n) => n * 10);
      c.removeQueries({ queryKey: ['t', 2], exact: true });
      return [
        c.getQueriesData({ predicate: (q) => q.state.data > 1 }),
        pick(c.getQueryCache().find({ queryKey: ['t', 1] }), 'queryKey queryHash'),
      ];
    },
    async observer() {
      const log = [],
        o = new lib.QueryObserver(client(), {
          queryKey: ['o'],
          queryFn: async () => ({ n: 1 }),
          select: (d) => d.n,
          placeholderData: { n: 0 },
        });
      await until(o, (r) => (log.push(brief(r)), !r.isFetching));
      return [log, Object.keys(o.getCurrentResult())];
    },
    async retry() {
      const seen = [],
        o = new lib.QueryObserver(client(), {
          queryKey: ['r'],
          queryFn: () => Promise.reject(new Error('no')),
          retry: (n, e) => (seen.push([n, e.message]), n < 2),
          retryDelay: 0,
        });
      return [brief(await until(o, (r) => r.isError)), seen];
    },
    async invalidate() {
      let n = 0;
      const c = client(),
        o = new lib.QueryObserver(c, { queryKey: ['i'], queryFn: async () => ++n });
      await until(o, (r) => r.isSuccess);
      await c.invalidateQueries({ queryKey: ['i'], refetchType: 'active' });
      return o.getCurrentResult().data;
    },
    async cancel() {
      let signal;
      const c = client(),
        p = thrown(() => c.query({ queryKey: ['c'], queryFn: (x) => ((signal = x.signal), new Promise(() => {})) }));
      await tick();
      await c.cancelQueries({ queryKey: ['c'] });
      const e = await p;
      return [e instanceof lib.CancelledError, pick(e, 'message revert silent'), signal.aborted];
    },
    async infinite() {
      const o = new lib.InfiniteQueryObserver(client(), {
        queryKey: ['p'],
        queryFn: async (x) => [x.pageParam, x.direction],
        initialPageParam: 1,
        maxPages: 2,
        getNextPageParam: (_l, _a, p) => p + 1,
        getPreviousPageParam: (_f, _a, p) => p - 1,
      });
      await o.refetch();
      await o.fetchNextPage();
      await o.fetchNextPage();
      return pick(await o.fetchPreviousPage(), 'data hasNextPage hasPreviousPage isFetchingNextPage');
    },
    async queries() {
      const o = new lib.QueriesObserver(
        client(),
        [1, 2].map((n) => ({ queryKey: [n], queryFn: async () => n })),
      );
      return (await until(o, (rs) => rs.every((r) => r.isSuccess))).map(brief);
    },
    async mutation() {
      const log = [],
        o = new lib.MutationObserver(client(), {
          mutationKey: ['m'],
          scope: { id: 's' },
          mutationFn: async (v, x) => (log.push(Object.keys(x)), v * 2),
          onMutate: (v) => ({ was: v }),
          onSuccess: (d, v, r) => log.push([d, v, r]),
          onSettled: (d, e) => log.push([d, e]),
        });
      o.subscribe((r) => log.push(r.status));
      await o.mutate(4, { onSuccess: (d) => log.push(['call', d]) });
      await settle();
      return [log, pick(o.getCurrentResult(), 'data variables context isSuccess isIdle')];
    },
    async cacheEvents() {
      const log = [],
        queryCache = new lib.QueryCache({ onSuccess: (d, q) => log.push([d, q.queryKey]) }),
        c = client({ queryCache });
      queryCache.subscribe((e) => log.push([e.type, e.action?.type, Object.keys(e)]));
      await c.query({ queryKey: ['e'], queryFn: () => 1 });
      c.clear();
      return log;
    },
    async mutationError() {
      const log = [],
        c = client({ mutationCache: new lib.MutationCache({ onError: (e, v) => log.push([e.message, v]) }) });
      await thrown(() => new lib.MutationObserver(c, { mutationFn: () => Promise.reject(new Error('bad')) }).mutate(1));
      return [log, c.getMutationCache().findAll({ status: 'error' }).length];
    },
    hydration() {
      const a = client(),
        b = client();
      a.setQueryData(['h'], 1, { updatedAt: 5 });
      const d = JSON.parse(JSON.stringify(lib.dehydrate(a, { serializeData: (x) => [x] })));
      lib.hydrate(b, d, { defaultOptions: { deserializeData: (x) => x[0] + 1 } });
      return [Object.keys(d), Object.keys(d.queries[0]), d.queries[0].state, b.getQueryData(['h'])];
    },
    async offline() {
      const c = client();
      c.mount();
      lib.onlineManager.setOnline(false);
      const o = new lib.QueryObserver(c, { queryKey: ['n'], queryFn: async () => 1 }),
        done = until(o, (r) => r.isSuccess),
        before = o.getCurrentResult().fetchStatus;
      lib.onlineManager.setOnline(true);
      await done;
      c.unmount();
      return before;
    },
    focus() {
      const log = [],
        off = lib.focusManager.subscribe((f) => log.push(f));
      lib.focusManager.setFocused(false);
      lib.focusManager.setFocused(undefined);
      off();
      return log;
    },
    defaults() {
      const c = client();
      c.setQueryDefaults(['x'], { staleTime: 9 });
      return pick(c.defaultQueryOptions({ queryKey: ['x', 1] }), 'staleTime queryHash retry refetchOnReconnect');
    },
    streamed: () =>
      client().query({
        queryKey: ['s'],
        queryFn: lib.experimental_streamedQuery({
          streamFn: async function* () {
            yield 1;
            yield 2;
          },
        }),
      }),
    subclass() {
      const log = [];
      class C extends lib.QueryCache {
        add(q) {
          log.push(q.queryHash);
          super.add(q);
        }
        onSubscribe() {
          log.push(this.listeners.size);
        }
      }
      const queryCache = new C();
      queryCache.subscribe(() => {});
      client({ queryCache }).setQueryData(['k'], 1);
      return log;
    },
    utils() {
      const old = { a: [1], b: 1 };
      return [
        lib.hashKey([{ b: 1, a: 2 }]),
        lib.partialMatchKey([1, 2], [1]),
        lib.replaceEqualDeep(old, { a: [1], b: 2 }).a === old.a,
        lib.keepPreviousData(3),
      ];
    },
    async batch() {
      const log = [];
      lib.notifyManager.batch(() => {
        lib.notifyManager.schedule(() => log.push(2));
        log.push(1);
      });
      await settle();
      return log;
    },
  });
}
