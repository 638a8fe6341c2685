import type { KeepRule } from '../rule.js';

/** Names that the language looks for on any object, or that a value with no token in the analysis converts to. */
const PROTOCOL = new Set([
  ...['constructor', 'prototype', '__proto__', 'toString', 'toLocaleString', 'valueOf', 'hasOwnProperty'],
  ...['isPrototypeOf', 'propertyIsEnumerable', 'then', 'toJSON', 'handleEvent', 'stack'],
  ...['true', 'false', 'null', 'undefined', 'NaN', 'Infinity'],
]);

export const isProtocol: KeepRule = ({ name }) =>
  PROTOCOL.has(name)
    ? { rule: 'foreign', text: `the language or the platform can look for \`${name}\` on any object` }
    : undefined;
