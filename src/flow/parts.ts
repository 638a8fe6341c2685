/** Slots that are not properties. Names of symbols start with `@`. */
export const ITEMS = '#items';
export const KEYS = '#keys';
/** What was put into a tuple at a position that is not known. */
export const STORED = '#stored';
/** What was written under a key that is not known. */
export const DYNAMIC = '#dynamic';
