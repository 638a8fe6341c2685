import type { KeepRule } from '../rule.js';

/** No object that reaches it has it. If one ever does, the platform or other code put it there. */
export const isNeverSet: KeepRule = ({ name, isDefined, causes, sites }, { isEverDefined, isPlatformName }) =>
  !isDefined && !causes.length && (!isEverDefined(name) || isPlatformName(name))
    ? { rule: 'foreign', node: sites[0], text: 'it is used here, and nothing in the build sets it' }
    : undefined;
