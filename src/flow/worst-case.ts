// The findings for a program whose values could not be followed within the bounds: every function may run, every
// name stays, and only the text rules anything out.
import type { Tree } from '../syntax/tree.js';
import type { Cause, Followed, Group, TextFacts } from './findings.js';
import { propertyNamesIn } from './language/vocabulary.js';

export function worstCase(
  trees: readonly Tree[],
  cause: Cause,
  defined: ReadonlySet<string>,
  fromText: TextFacts,
): Followed {
  const groups = new Map<string, Group>();
  for (const site of trees.flatMap(propertyNamesIn)) {
    const { name } = site;
    const isDefined = defined.has(name);
    if (!groups.has(name))
      groups.set(name, {
        name,
        sites: [],
        causes: [cause],
        hasFurtherCauses: true,
        isMet: true,
        isDefined,
        isPinned: true,
        exposure: 'internal',
        families: [],
      });
    groups.get(name)!.sites.push(site);
  }

  return { ...fromText, groups: [...groups.values()], unread: new Set() };
}
