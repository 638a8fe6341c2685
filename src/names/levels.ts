import ts from '#typescript';
import type { Group } from '../flow/findings.js';
import { isDefinition } from '../flow/language/vocabulary.js';
import { CLASSES, enclosing, parentOf, type Node } from '../link/tree.js';
import { membersOfClass } from '../surface/hidden.js';
import { isPrivate } from '../surface/visibility.js';

/** Whether a group is a private member, and nothing else: all that the `simple` level renames. */
export function privateMembersTest(classes: ReadonlyMap<Node, ts.ClassLikeDeclaration>): (group: Group) => boolean {
  const isInOwner = (site: Node, name: string): boolean => {
    const owner = enclosing(site, CLASSES);
    const declaration = owner && classes.get(owner);
    const members = declaration ? membersOfClass(declaration) : [];
    return (
      !!owner && (members.some((member) => member.name.text === name && isPrivate(member)) || isInOwner(owner, name))
    );
  };
  return ({ name, sites }) =>
    sites.some((site) => isInOwner(site, name)) &&
    sites.every((site) => !isDefinition(parentOf(site)) || isInOwner(site, name));
}
