// The names that the user has asked to keep. Other code uses those members, so their values leave too.
import { spanOfName } from '../../surface/positions.js';
import { findRequests } from '../../surface/requests.js';
import { externsNames } from '../externs-names.js';
import { requestedBy } from '../requested.js';
import { templateNames } from '../templates.js';
import type { Cause } from '../verdict.js';
import { CONSUMES } from './observers.js';
import type { World } from './world.js';

/** Gives the reason for keeping a name on any object. */
export function honourRequests(world: World, keepTags: readonly string[]): (name: string) => Cause | undefined {
  const { project, holders, marks, ledger, declarationsByName } = world;
  const named = new Map([
    ...templateNames(project).map(({ name, span }) => [name, { span, text: 'a template binds it here' }] as const),
    ...externsNames(project),
  ]);
  const byUser = requestedBy(project.options.keep, named);
  // No judge sees the keys and strings of data that is carried past them.
  const byOption = (name: string): Cause | undefined =>
    byUser(name) ?? (project.data.spells(name) ? { rule: 'data', text: 'large data spells it' } : undefined);
  const tagged = findRequests(project, keepTags, [...declarationsByName.values()].flat()).map((request) => {
    const cause: Cause = { rule: 'requested', text: request.text, span: () => spanOfName(request.by) };
    return { ...request, cause };
  });
  const listed = [...declarationsByName].flatMap(([name, declarations]) => {
    const cause = byOption(name);
    return cause ? declarations.map((declaration) => ({ name, declaration, cause, isForHolders: false })) : [];
  });

  const byTag = new Map<string, Cause>();
  for (const { name, declaration, cause, isForHolders } of [...tagged, ...listed]) {
    ledger.pageOf({ name, declarations: [declaration] }).keep({ cause });
    // What the declarations show is kept on every object that leaves, and no other can be meant.
    if (world.surface.members.has(declaration) && !byOption(name)) continue;
    // Whoever holds such an object has had it escape, which keeps all its names by value.
    if (!isForHolders) byTag.set(name, cause);
    const type = holders.checker.getTypeAtLocation(declaration);
    marks.share(holders.declared(type, declaration, { at: declaration }), CONSUMES, { cause });
  }
  return (name) => byOption(name) ?? byTag.get(name);
}
