import type { Cause, Findings, Group } from '../flow/findings.js';

/** Says why a group must keep its name, where following values cannot show it. */
export type KeepRule = (group: Group, findings: Findings) => Cause | undefined;
