import { mentionedNames, type Statement } from './statements.js';

/** `a` and `a.b` for `a.b.c`. */
export function parentsOf(name: string): string[] {
  const parts = name.split('.');
  return parts.slice(1).map((_, at) => parts.slice(0, at + 1).join('.'));
}

/** Picks from a package's declarations, in which each group declares one name, those that one entry needs. */
export class NeededGroups {
  private readonly byName = new Map<string, Statement[][]>();
  private readonly children = new Map<string, string[]>();

  constructor(private readonly groups: readonly Statement[][]) {
    for (const group of groups) {
      if (!group[0]) continue;
      const { name } = group[0];
      this.byName.set(name, [...(this.byName.get(name) ?? []), group]);
      const parent = parentsOf(name).at(-1);
      if (parent)
        this.children
          .set(parent, this.children.get(parent) ?? [])
          .get(parent)!
          .push(name);
    }
  }

  /** The groups of these names, with their members, the namespaces around them, and all that any of those mention. */
  for(names: Iterable<string>, namespaces: Iterable<string>): Statement[][] {
    const whole = new Set(names);
    const needed = new Set<Statement[]>();
    const need = (name: string): void => {
      for (const group of [...parentsOf(name), name].flatMap((each) => this.byName.get(each) ?? [])) {
        if (needed.has(group)) continue;
        needed.add(group);
        for (const mentioned of mentionedNames(group)) whole.add(mentioned);
      }
    };
    for (const name of namespaces) need(name);
    for (const name of whole) {
      need(name);
      for (const child of this.children.get(name) ?? []) whole.add(child);
    }
    return this.groups.filter((group) => needed.has(group));
  }
}
