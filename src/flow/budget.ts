import { cached } from '../cached.js';
import type { Heap } from './language/heap.js';
import type { Spelling } from './language/spelling.js';

/** Of the bytes in the property names that have been walked, the share that nothing keeps yet. */
function renameableShare({ facts }: Heap): number {
  const isKept = new Map<Spelling, boolean>();
  let [all, renameable] = [0, 0];
  for (const [{ start, end }, { group }] of facts.sites) {
    all += end - start;
    if (!cached(isKept, group, () => group.members().some(({ reason }) => reason))) renameable += end - start;
  }
  return all ? renameable / all : 1;
}

/**
 * Tells whether it got to the end. The work that it may take is in proportion to what is still to be won, which falls
 * quickly once a program's values have run together.
 */
export function solveWithinBudget(heap: Heap): boolean {
  const { solver, bounds, vocabulary } = heap;
  const fullWork = bounds.fullWork + bounds.workPerCharacter * vocabulary.size;
  for (let limit = solver.work + bounds.leastWork; !solver.solve(limit); limit += bounds.leastWork / 2)
    if (solver.work > fullWork * renameableShare(heap)) return false;
  return true;
}
