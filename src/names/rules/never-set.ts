import type { KeepRule } from '../rule.js';

/** The sources read it and never set it, so if it is ever there, other code put it there. */
export const isNeverSet: KeepRule = ({ slots, sites }) =>
  slots.some((slot) => slot.isDefined)
    ? undefined
    : { rule: 'boundary', trail: { node: sites[0]!.node, text: 'it is used here, and nothing in the build sets it' } };
