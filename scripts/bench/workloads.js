// Each takes a library, and gives one round of work on it, which returns a number that depends on all of that work.
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const word = (seed) => (((seed * 2654435761) % 1499) + 50000).toString(36);

export const WORKLOADS = {
  'signals-core'({ signal, computed, effect, batch }) {
    return () => {
      const inputs = times(50, (at) => signal(at));
      const sums = times(50, (at) => computed(() => inputs[at].value + inputs[(at + 1) % 50].value));
      let total = 0;
      const stops = sums.map((sum) => effect(() => void (total += sum.value)));
      for (let step = 0; step < 5000; step++) batch(() => inputs[step % 50].value++);
      stops.forEach((stop) => stop());
      return total;
    };
  },

  msgpack({ encode, decode }) {
    const records = times(1000, (id) => ({ id, name: word(id), score: id / 7, tags: times(4, (at) => word(id + at)) }));
    return () => decode(encode(records)).reduce((sum, { id, tags }) => sum + id + tags.length, 0);
  },

  minisearch({ default: MiniSearch }) {
    const documents = times(150, (id) => ({ id, text: times(20, (at) => word(id * 13 + at)).join(' ') }));
    return () => {
      const index = new MiniSearch({ fields: ['text'] });
      index.addAll(documents);
      return times(20, (at) => index.search(word(at), { fuzzy: 1, prefix: true }).length).reduce((a, b) => a + b);
    };
  },
};
