import type { KeepRule } from '../rule.js';

/** Nothing sets it, and it lacks a type or an object. If it is ever there, other code put it there. */
export const isNeverSet: KeepRule = ({ slots, sites, declarations }) =>
  slots.some((slot) => slot.isDefined || declarations.length)
    ? undefined
    : { rule: 'boundary', trail: { node: sites[0]!.node, text: 'it is used here, and nothing in the build sets it' } };
