// What a project's TypeScript tells the analysis of its JavaScript: declarations, hidden members and requests.
import ts from '#typescript';
import { classesIn } from './marked-classes.js';
import type { Declarations, Program } from '../flow/analyse.js';
import type { Cause } from '../flow/findings.js';
import type { Node, Tree } from '../link/tree.js';
import type { Project } from '../project/project.js';
import { findHidden, isHidden, membersIn, membersOfClass } from '../surface/hidden.js';
import { spanOfName } from '../surface/positions.js';
import { findRequests } from '../surface/requests.js';
import { findSurface } from '../surface/surface.js';
import { externsNames } from './externs-names.js';
import { requestedBy } from './requested.js';
import { templateNames } from './templates.js';

export interface ProjectFacts extends Pick<Program, 'requested' | 'requestedInClasses'> {
  declarations: Declarations;
  hiddenNames: ReadonlyMap<Node, ReadonlySet<string>>;
}

export interface Marked {
  trees: readonly Tree[];
  prefix: string;
  /** The classes of the sources, in the order of their marks. */
  classes: readonly ts.ClassLikeDeclaration[];
  inPlainJavaScript(name: string): boolean;
}

export function projectFacts(
  project: Project,
  marked: Marked,
  keepTags: readonly string[] = ['export', 'public'],
): ProjectFacts {
  const surface = findSurface(project);
  const members = [...project.sources].filter(({ fileName }) => !fileName.endsWith('.json')).flatMap(membersIn);
  const classes = new Map(
    marked.trees.flatMap((tree) => classesIn(tree, marked.prefix)).map(([node, at]) => [node, marked.classes[at]!]),
  );
  const nodes = new Map<ts.Node, Node>([...classes].map(([node, declaration]) => [declaration, node]));

  const named = new Map([
    ...templateNames(project).map(({ name, span }) => [name, { span, text: 'a template binds it here' }] as const),
    ...externsNames(project),
  ]);
  const inClasses = new Map<string, Map<Node, Cause>>();
  const tagged = new Map<string, Cause>();
  for (const { name, declaration, by, text, isForHolders } of findRequests(project, keepTags, members)) {
    const cause: Cause = { rule: 'requested', text, span: () => spanOfName(by), isForHolders };
    const owner = nodes.get(ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent);
    if (owner) inClasses.set(name, (inClasses.get(name) ?? new Map()).set(owner, cause));
    // What the declarations show is kept on every object that leaves, and no other can be meant.
    else if (!surface.members.has(declaration)) tagged.set(name, cause);
  }
  const byOption = requestedBy(project.options.keep, named);

  const hiddenIn = (declaration: ts.ClassLikeDeclaration): Set<string> =>
    new Set(
      membersOfClass(declaration)
        .filter((member) => isHidden(project, member))
        .map(({ name }) => name.text),
    );
  return {
    declarations: { project, surface, classes, hidden: findHidden(project, members, marked.inPlainJavaScript) },
    hiddenNames: new Map([...classes].map(([node, declaration]) => [node, hiddenIn(declaration)])),
    requested: (name) =>
      byOption(name) ??
      tagged.get(name) ??
      (project.data.spells(name) ? { rule: 'requested', text: 'large data spells it' } : undefined),
    requestedInClasses: (name) => inClasses.get(name),
  };
}
