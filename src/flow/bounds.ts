/** What limits the work. Past a bound, sets or contexts are merged: the result is coarser, and still sound. */
export interface Bounds {
  /** Records, containers, functions or names in one points-to set, each counted apart. */
  setSize: number;
  instancesInSet: number;
  /** Other strings in one set. */
  phrases: number;
  /** Strings whose parts are told from those of other strings. */
  pieces: number;
  /** Characters of one function that are analysed again for further contexts. */
  clonedText: number;
  /** Contexts of one function. */
  clones: number;
  /** Contexts in which one `new` expression gets a further abstract object. */
  instances: number;
  /** Call sites in a context. */
  callDepth: number;
  /** `new` expressions of one class that get an abstract object each. */
  allocationSites: number;
  /** Keys for which a copying loop is analysed apart. */
  splitKeys: number;
  /** Instantiations of one generic type that the boundary tells apart. */
  instantiations: number;
  /** The solver's steps. Of the programs in the benchmark, those that can be followed at all take less. */
  baseWork: number;
  workPerCharacter: number;
  /** A smaller budget grows to this while enough names can still be renamed. Memory grows with the work. */
  extendedWork: number;
}

const NORMAL: Bounds = {
  setSize: 160,
  instancesInSet: 300,
  phrases: 24,
  pieces: 48,
  clonedText: 8000,
  clones: 40,
  instances: 8,
  callDepth: 2,
  allocationSites: 6,
  splitKeys: 200,
  instantiations: 4,
  baseWork: 800_000,
  workPerCharacter: 0.5,
  extendedWork: 2_400_000,
};

const TINY: Bounds = {
  ...NORMAL,
  setSize: 2,
  instancesInSet: 2,
  phrases: 1,
  pieces: 1,
  clonedText: 0,
  clones: 0,
  instances: 0,
  callDepth: 1,
  allocationSites: 1,
  splitKeys: 1,
  instantiations: 1,
  extendedWork: 1_600_000,
};

/** The tests run with tiny bounds too, to show that widening never changes behaviour. */
export function currentBounds(): Bounds {
  return process.env.CLOSURIZE_TINY_BOUNDS ? TINY : NORMAL;
}
