import type ts from 'typescript';
import type { Heap } from '../flow/heap.js';
import type { Member, Reason, Site } from '../flow/member.js';
import type { Slot } from '../flow/shape.js';

/** The declarations and uses of a name that must be spelled alike, because one object can meet them all. */
export interface Group {
  name: string;
  sites: Site[];
  slots: Slot[];
  declarations: ts.Declaration[];
  /** What following the values has found against renaming it. */
  findings: Reason[];
}

/** A base that only had the name looked up on it does not tie its heirs together. */
function joinOverrides(heap: Heap): void {
  for (const shape of heap.shapes.filter(({ bases }) => bases.elements.length)) {
    const ancestors = [...shape.lineage].slice(1);
    for (const slot of shape.slots.elements) {
      for (const ancestor of ancestors) {
        const inherited = ancestor.existingSlot(slot.name);
        if (inherited?.isDefined || inherited?.mayBeDefined) slot.join(inherited);
      }
    }
  }
}

/** What the checker takes for one member is one, so that a value that was not followed costs no more than bytes. */
function joinByDeclaration(sites: Site[]): void {
  const byDeclaration = new Map<ts.Node, Map<string, Member>>();
  for (const site of sites) {
    for (const declaration of site.declarations) {
      // A mapped type can give a declaration's member another name.
      const byName = byDeclaration.get(declaration) ?? new Map<string, Member>();
      byDeclaration.set(declaration, byName);
      if (byName.has(site.name)) site.join(byName.get(site.name)!);
      else byName.set(site.name, site);
    }
  }
}

/** A use that has neither a type nor an object could be any member of its name. */
function joinStrays(sites: Site[]): void {
  const strays = new Map<string, Site>();
  for (const site of sites) if (!site.isReached && !site.declarations.length) strays.set(site.name, site);
  for (const site of sites) strays.get(site.name)?.join(site);
}

export function findGroups(heap: Heap): Group[] {
  const sites = [...heap.sites.values()];
  joinOverrides(heap);
  joinByDeclaration(sites);
  joinStrays(sites);

  const groups = new Map<Member, Group>();
  for (const site of sites) {
    if (!groups.has(site.group))
      groups.set(site.group, { name: site.name, sites: [], slots: [], declarations: [], findings: [] });
    groups.get(site.group)!.sites.push(site);
  }
  for (const slot of heap.shapes.flatMap((shape) => shape.slots.elements)) groups.get(slot.group)?.slots.push(slot);
  for (const [leader, group] of groups) {
    group.declarations = [...new Set([...group.sites, ...group.slots].flatMap((member) => member.declarations))];
    const defined = group.slots.filter((slot) => slot.isDefined);
    group.findings = [
      ...new Set(
        [...[...defined, ...group.sites].map(({ reason }) => reason), leader.groupReason].flatMap(
          (reason) => reason ?? [],
        ),
      ),
    ];
  }
  return [...groups.values()];
}
