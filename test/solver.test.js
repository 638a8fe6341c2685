// The solver alone, against a plain fixed point. Merging sets must change none of them, and widening may only add.
import { expect } from 'chai';
import fc from 'fast-check';
import { Cell } from '../dist/flow/solver/cell.js';
import { findCycles } from '../dist/flow/solver/cycles.js';
import { Solver } from '../dist/flow/solver/solver.js';
import { Token } from '../dist/flow/solver/token-set.js';

const [CELLS, TOKENS] = [8, 40];

class Numbered extends Token {
  constructor(id, sort = 0, summary = undefined) {
    super();
    Object.defineProperties(this, { id: { value: id }, sort: { value: sort }, summary: { value: summary } });
  }
}

const idsOf = (tokens) => [...new Set([...tokens].map(({ id }) => id))].sort((a, b) => a - b);
const tokensOf = (count, sort) => Array.from({ length: count }, (_, id) => new Numbered(id, sort?.(id)));

/** An operation that collects what it visits, as a read of a member collects values. */
class Collector {
  constructor(solver) {
    this.seen = new Cell(solver, true);
  }
  visit(token) {
    this.seen.add(token);
  }
  absorb(twin) {
    this.seen.flowsTo(twin.seen);
  }
}

const [cell, token] = [fc.nat(CELLS - 1), fc.nat(TOKENS - 1)];
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ to: cell, add: fc.array(token, { maxLength: 14 }) }) },
  { weight: 3, arbitrary: fc.record({ from: cell, to: cell }) },
  { weight: 2, arbitrary: fc.record({ watch: cell }) },
  { weight: 1, arbitrary: fc.record({ from: cell, to: cell, merge: fc.constant(true) }) },
  { weight: 2, arbitrary: fc.record({ work: fc.nat(60) }) },
);
const script = fc.array(step, { maxLength: 40, size: 'max' });

function leastSolution(steps) {
  const sets = Array.from({ length: CELLS }, () => new Set());
  const edges = steps.flatMap(({ from, to, merge }) =>
    from === undefined ? [] : [[from, to], ...(merge ? [[to, from]] : [])],
  );
  for (const { to, add = [] } of steps) for (const id of add) sets[to].add(id);
  for (let round = 0; round < CELLS; round++)
    for (const [from, to] of edges) for (const id of sets[from]) sets[to].add(id);
  return sets.map((set) => [...set].sort((a, b) => a - b));
}

/** Each set, and what each listener and each shared operation saw of its set. The solver is stopped now and then. */
function solved(steps, setSizes) {
  const solver = new Solver(setSizes);
  const tokens = tokensOf(TOKENS, (id) => id % 2);
  const cells = Array.from({ length: CELLS }, () => new Cell(solver));
  const views = [];
  for (const { from, to, add, watch, merge, work } of steps) {
    if (add) for (const id of add) cells[to].add(tokens[id]);
    else if (merge) Cell.merge([...new Set([cells[from].find(), cells[to].find()])]);
    else if (from !== undefined) cells[from].flowsTo(cells[to]);
    else if (watch === undefined) solver.solve(solver.work + work);
    else {
      const [heard, collector] = [new Set(), cells[watch].share('collect', () => new Collector(solver))];
      cells[watch].forEach((each) => heard.add(each));
      views.push([watch, () => heard], [watch, () => collector.seen.tokens]);
    }
  }
  expect(solver.solve()).to.equal(true);
  return [...cells.map(({ tokens }, at) => [at, idsOf(tokens)]), ...views.map(([at, view]) => [at, idsOf(view())])];
}

const check = (test) => fc.assert(fc.property(script, test), { seed: 1, numRuns: 400 });

describe('the solver', () => {
  it('finds the least solution, whenever sets are merged', () => {
    check((steps) => {
      const least = leastSolution(steps);
      for (const [at, ids] of solved(steps, [Infinity, Infinity])) expect(ids).to.eql(least[at]);
    });
  });

  it('loses no token by widening, and adds none of a sort that is within its bound', () => {
    let widened = 0;
    check((steps) => {
      const least = leastSolution(steps);
      const odd = (ids) => ids.filter((id) => id % 2);
      for (const [at, ids] of solved(steps, [2, Infinity])) {
        expect(ids).to.include.members(least[at]);
        expect(odd(ids)).to.eql(odd(least[at]));
        if (ids.length > least[at].length) widened++;
      }
    });
    expect(widened, 'sets that widening made larger').to.be.above(100);
  });

  it('makes one crowd of two that would share a token', () => {
    const solver = new Solver([2]);
    const tokens = tokensOf(6);
    const [first, second, small] = [
      [0, 1, 2],
      [2, 3, 4],
      [2, 5],
    ].map((ids) => {
      const made = new Cell(solver);
      for (const id of ids) made.add(tokens[id]);
      return made;
    });
    solver.solve();
    expect([first, second, small].map((each) => idsOf(each.tokens))).to.eql([
      [0, 1, 2, 3, 4],
      [0, 1, 2, 3, 4],
      [2, 5],
    ]);
  });

  it('replaces too many tokens by their summary', () => {
    const solver = new Solver([Infinity, 2]);
    const summary = new Numbered(9);
    const [from, to] = [new Cell(solver), new Cell(solver)];
    from.flowsTo(to);
    for (const id of [0, 1, 2]) from.add(new Numbered(id, 1, summary));
    solver.solve();
    expect(idsOf(to.tokens)).to.eql([9]);
  });

  it('merges the sets of a cycle by itself once the work has grown', () => {
    const solver = new Solver([Infinity]);
    const ring = Array.from({ length: 50 }, () => new Cell(solver));
    ring.forEach((each, at) => (each.flowsTo(ring[(at + 1) % ring.length]), each.forEach(() => {})));
    for (const each of tokensOf(1000)) {
      ring[0].add(each);
      solver.solve();
    }
    expect(new Set(ring.map((each) => each.find())).size).to.equal(1);
    expect(ring[25].tokens).to.have.length(1000);
  });

  it('runs a task that is put off only when nothing else is left', () => {
    const solver = new Solver([Infinity]);
    const [from, to] = [new Cell(solver), new Cell(solver)];
    let seen;
    solver.whenSolved(() => (seen = idsOf(to.tokens)));
    from.forEach((each) => to.add(each));
    from.add(new Numbered(0));
    solver.solve();
    expect(seen).to.eql([0]);
  });

  it('finds each cycle of a graph', () => {
    const edges = { a: 'b', b: 'cd', c: 'a', d: 'e', e: 'df', f: '' };
    const cycles = findCycles(['a'], (node) => [...edges[node]]);
    expect(cycles.map((cycle) => cycle.sort().join(''))).to.have.members(['abc', 'de']);
  });
});
