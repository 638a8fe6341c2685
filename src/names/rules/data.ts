import type { KeepRule } from '../rule.js';

/** A string can name it. */
export const isSpelledAsData: KeepRule = ({ findings }) => findings.find(({ rule }) => rule === 'data');
