/** What limits the work. Past a bound, sets or contexts are merged: the result is coarser, and still sound. */
export interface Bounds {
  /** Objects, or names, in one points-to set. */
  setSize: number;
  /** Other strings in one. */
  phrases: number;
  /** Characters of one function that are analysed again for further contexts. */
  clonedText: number;
  /** Contexts of one function. */
  clones: number;
  /** Contexts in which one `new` expression gets a further abstract object. */
  instances: number;
  /** The solver's steps, after which it starts again with the next bounds. */
  baseWork: number;
  workPerCharacter: number;
  /** Call sites in a context. */
  callDepth: number;
  /** `new` expressions of one class that get an abstract object each. */
  allocationSites: number;
  /** Keys for which a copying loop is analysed apart. */
  splitKeys: number;
  /** Instantiations of one generic type that the boundary tells apart. */
  instantiations: number;
}

const NORMAL: Bounds = {
  setSize: 500,
  phrases: 32,
  clonedText: 8000,
  clones: 40,
  instances: 8,
  baseWork: 1_000_000,
  workPerCharacter: 8,
  callDepth: 2,
  allocationSites: 6,
  splitKeys: 200,
  instantiations: 64,
};

const TINY: Bounds = {
  setSize: 4,
  phrases: 1,
  clonedText: 0,
  clones: 0,
  instances: 0,
  baseWork: 200_000,
  workPerCharacter: 8,
  callDepth: 1,
  allocationSites: 1,
  splitKeys: 1,
  instantiations: 1,
};

const COARSE: Bounds = { ...NORMAL, clones: 3, instances: 0, callDepth: 1, allocationSites: 1, instantiations: 2 };

/** From the finest to the coarsest. The tests run with tiny bounds too, to show that widening never changes behaviour. */
export function boundsToTry(): Bounds[] {
  return process.env.CLOSURIZE_TINY_BOUNDS ? [TINY] : [NORMAL, COARSE];
}
