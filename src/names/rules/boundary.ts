import type { KeepRule } from '../rule.js';

/** Its object is read by key, leaves the program untyped, or arrives from outside. */
export const crossesBoundary: KeepRule = ({ findings }) => findings.find(({ rule }) => rule === 'boundary');
