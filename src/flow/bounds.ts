/** What limits the work. Past a bound, sets or contexts are merged: the result is coarser, and still sound. */
export interface Bounds {
  /** Records, containers, functions or names in one points-to set, each counted apart. */
  setSize: number;
  instancesInSet: number;
  /** String constants in one set that are no property names. */
  stringsInSet: number;
  /** Strings whose parts are told from those of other strings. */
  pieces: number;
  /** Characters of one function that are analysed again for further contexts. */
  clonedText: number;
  /** Contexts of one function. */
  clones: number;
  /** Characters of a function that is analysed for each call site. */
  helperLength: number;
  /** Call sites in a context. */
  callDepth: number;
  /** Contexts in which one `new` expression gets a further abstract object. */
  instances: number;
  /** `new` expressions of one class that get an abstract object each. */
  allocationSites: number;
  /** Abstract objects of one kind that calls with no place in the program make, such as those of getters. */
  placeless: number;
  /** Keys for which a copying region is analysed apart, and the characters of such a region. */
  splitKeys: number;
  regionLength: number;
  /** Guards within guards that narrow a variable, as `isPlainObject` calls `isObject`. */
  guardDepth: number;
  /** Built-ins and default constructors between the program and a call. `call.call.call(…)` would never end. */
  indirectCalls: number;
  /** The solver's steps. */
  leastWork: number;
  fullWork: number;
  workPerCharacter: number;
}

export const TUPLE_LENGTH = 4;
export const SLOT_WORK = 10;

const NORMAL: Bounds = {
  setSize: 160,
  instancesInSet: 300,
  stringsInSet: 24,
  pieces: 48,
  clonedText: 8000,
  clones: 40,
  helperLength: 1200,
  callDepth: 2,
  instances: 8,
  allocationSites: 6,
  placeless: 320,
  splitKeys: 200,
  regionLength: 900,
  guardDepth: 3,
  indirectCalls: 3,
  leastWork: 250_000,
  fullWork: 2_400_000,
  workPerCharacter: 0.5,
};

const TINY: Bounds = {
  ...NORMAL,
  setSize: 2,
  instancesInSet: 2,
  stringsInSet: 1,
  pieces: 1,
  clonedText: 0,
  clones: 0,
  callDepth: 1,
  instances: 0,
  allocationSites: 1,
  placeless: 0,
  splitKeys: 1,
};

/** The tests run with tiny bounds too, to show that widening never changes behaviour. */
export function currentBounds(): Bounds {
  return process.env.CLOSURIZE_TINY_BOUNDS ? TINY : NORMAL;
}
