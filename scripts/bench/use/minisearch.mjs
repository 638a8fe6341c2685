import { runChecks, thrown } from './_checks.mjs';

export default async function use(lib) {
  const MiniSearch = lib.default;
  const docs = () => [
    { id: 1, title: 'Moby Dick', text: 'Call me Ishmael. Some years ago', category: 'fiction' },
    { id: 2, title: 'Zen and the Art of Motorcycle Maintenance', text: 'I can see by my watch', category: 'fiction' },
    { id: 3, title: 'Neuromancer', text: 'The sky above the port was', category: 'scifi' },
    { id: 4, title: 'Zen and the Art of Archery', text: 'At first sight it must seem', category: 'essay' },
  ];
  const options = { fields: ['title', 'text'], storeFields: ['title', 'category'] };
  const make = (extra) => {
    const m = new MiniSearch({ ...options, ...extra });
    m.addAll(docs());
    return m;
  };
  const ids = (results) => results.map((r) => r.id);
  return runChecks({
    exports: () => Object.keys(lib).sort(),
    search: () => make().search('zen art motorcycle'),
    prefixFuzzy: () => [
      make().search('moto neuro', { prefix: true }),
      make().search('ismael', { fuzzy: 0.2, maxFuzzy: 2, weights: { fuzzy: 0.5, prefix: 0.1 } }),
    ],
    boost: () =>
      make().search('the', {
        boost: { title: 3 },
        boostDocument: (id, _t, stored) => (stored.category === 'essay' ? 2 : 1),
        boostTerm: (_t, i) => i + 2,
        bm25: { k: 1, b: 0.5, d: 0.2 },
      }),
    filter: () => ids(make().search('zen', { fields: ['title'], filter: (r) => r.category === 'essay' })),
    combine: () =>
      ['AND', 'OR', 'AND_NOT', 'and'].map((combineWith) => ids(make().search('zen archery', { combineWith }))),
    queryTree: () =>
      ids(
        make().search({
          combineWith: 'AND',
          queries: ['zen', { combineWith: 'OR', queries: ['motor', 'sky'], prefix: true }],
        }),
      ),
    wildcard: () => ids(make().search(MiniSearch.wildcard)),
    suggest: () => make({ autoSuggestOptions: { fuzzy: 0.2 } }).autoSuggest('zen ar'),
    callbacks() {
      const log = [],
        m = new MiniSearch({
          idField: 'key',
          fields: ['a.b'],
          extractField: (d, f) => f.split('.').reduce((x, k) => x[k], d),
          tokenize: (s, f) => (log.push(f), s.split('-')),
          processTerm: (t) => [t, t + 's'],
          searchOptions: { prefix: (t, i, all) => (log.push([t, i, all]), false) },
        });
      m.add({ key: 'k', a: { b: 'cat-dog' } });
      return [m.search('dog'), log];
    },
    counts() {
      const m = make();
      return [m.documentCount, m.termCount, m.has(1), m.has(9), m.getStoredFields(3)];
    },
    remove() {
      const m = make();
      m.remove(docs()[1]);
      const left = ids(m.search('zen'));
      m.removeAll();
      return [left, m.documentCount];
    },
    replace() {
      const m = make();
      m.replace({ id: 1, title: 'Zen', text: '' });
      return ids(m.search('zen'));
    },
    async vacuum() {
      const m = make({ autoVacuum: false });
      m.discardAll([1, 2]);
      const dirt = [m.dirtCount, m.dirtFactor];
      await m.vacuum({ batchSize: 5, batchWait: 1 });
      return [dirt, m.dirtCount, m.termCount, m.isVacuuming];
    },
    async addAsync() {
      const m = new MiniSearch(options);
      await m.addAllAsync(docs(), { chunkSize: 3 });
      return m.documentCount;
    },
    toJSON: () => make().toJSON(),
    loadJSON: async () => [
      ids(MiniSearch.loadJSON(JSON.stringify(make()), options).search('zen')),
      ids((await MiniSearch.loadJSONAsync(JSON.stringify(make()), options)).search('sky')),
    ],
    defaults: () => [
      MiniSearch.getDefault('idField'),
      MiniSearch.getDefault('tokenize')('a b'),
      MiniSearch.getDefault('processTerm')('AB'),
    ],
    logger() {
      const log = [],
        m = make({ logger: (...args) => log.push(args) });
      m.remove({ id: 3, title: 'changed' });
      return log;
    },
    subclass() {
      class M extends MiniSearch {
        add(d) {
          super.add({ ...d, title: 'same' });
        }
        size() {
          return this._documentCount;
        }
      }
      const m = new M(options);
      m.addAll(docs());
      return [ids(m.search('same')), m.size()];
    },
    errors: () =>
      Promise.all(
        [() => new MiniSearch({}), () => make().add({ id: 1 }), () => make().add({}), () => make().discard(9)].map(
          async (f) => (await thrown(f)).message,
        ),
      ),
  });
}
