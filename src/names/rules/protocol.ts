import type { KeepRule } from '../rule.js';

/** Names that the language or the platform looks for on any object, with no call in the source to show it. */
const PROTOCOL = new Set([
  ...Object.getOwnPropertyNames(Object.prototype),
  ...['prototype', 'then', 'toJSON', 'handleEvent', 'stack'],
  ...['connected', 'disconnected', 'connectedMove', 'adopted', 'attributeChanged'].map((event) => `${event}Callback`),
  ...['Associated', 'Disabled', 'Reset', 'StateRestore'].map((event) => `form${event}Callback`),
  ...['observedAttributes', 'formAssociated', 'disabledFeatures'],
]);

export const isProtocol: KeepRule = ({ name }) =>
  PROTOCOL.has(name)
    ? { rule: 'foreign', trail: { text: `the language or the platform looks for \`${name}\` on any object` } }
    : undefined;
