/**
 * What limits the work. Past a bound, sets or contexts are merged: the result is coarser, and still sound.
 *
 * The figures are for the ten programs of the benchmark that can be followed, each bound changed alone. "No loss" means
 * that under 0.01% fewer bytes of names were renamed. A bound that costs little work is left with room above that.
 */
const NORMAL = {
  /** Records, containers, functions or names in one points-to set, each counted apart. 40: no loss, 3% less work. */
  setSize: 160,
  /** Instances in one set. 75: no loss, 2% less work. */
  instancesInSet: 300,
  /** String constants in one set that are no property names. 6: no loss, 1% less work. */
  stringsInSet: 24,
  /** Strings whose parts are told from those of other strings. 12: no loss, the same work. */
  pieces: 48,
  /** Characters of one function that are analysed again for further contexts. From 8,000 to 2,000: no loss, 37% less work. */
  clonedText: 4000,
  /** Contexts of one function. With 10, yjs cannot be followed. */
  clones: 40,
  /** Characters of a function that is analysed for each call site. 300: no loss, 27% less work. */
  helperLength: 1200,
  /** Call sites in a context. 1: no loss, 27% less work. */
  callDepth: 2,
  /** Contexts in which one `new` expression gets a further abstract object. 8: no gain, 73% more work. */
  instances: 2,
  /** `new` expressions of one class that get an abstract object each. 2: no loss, 30% less work. */
  allocationSites: 6,
  /** Abstract objects of one kind that calls with no place in the program make. 80: no change. */
  placeless: 320,
  /** Keys for which a copying region is analysed apart. 50: no change. */
  splitKeys: 200,
  /** Characters of such a region. 225: no loss, the same work. */
  regionLength: 900,
  /** Guards within guards that narrow a variable, as `isPlainObject` calls `isObject`. 2: no change. */
  guardDepth: 3,
  /** Built-ins or default constructors between the program and a call, as in `call.call.call(…)`. 2: no change. */
  indirectCalls: 3,
  /** The solver's steps that any program gets, about a second's worth. Seven of the ten need less than half. */
  leastWork: 250_000,
  /**
   * The steps for a program of which every name can still be renamed. The ten need at most half of their share of this.
   * Those that it stops had not ended after 900,000 steps either.
   */
  fullWork: 2_000_000,
  /** More for a long program. The longest of the ten takes 0.11 steps for a character. */
  workPerCharacter: 0.5,
};

export type Bounds = Readonly<typeof NORMAL>;

/** The positions of an array that are told apart. It was chosen and not measured: pairs and triples fit. */
export const TUPLE_LENGTH = 4;
/** Making a slot counts as this many of the solver's steps. With it, a step takes 2 to 10 µs on every input. */
export const SLOT_WORK = 10;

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
