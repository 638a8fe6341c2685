// The judge by name, for TypeScript sources. All uses of a name are renamed together, so it does not matter where
// objects go inside the program, but only where a name meets text or other code. docs/safety.md has its rules.
import ts from '#typescript';
import { cached } from '../../cached.js';
import type { Span } from '../../diagnostics/diagnostic.js';
import type { Placeholders } from '../../emit/placeholders.js';
import type { Project } from '../../project/project.js';
import { spanOfName } from '../../surface/positions.js';
import { byRule, placeholderOf, type Cause, type Renamed, type Verdict } from '../verdict.js';
import { familiesFinder } from './families.js';
import { MOST_CAUSES, type Trail } from './graph.js';
import { Page } from './ledger.js';
import { symbolOfClass } from './lineage.js';
import { isInNamespace } from './members.js';
import { honourRequests } from './requests.js';
import { declaredElsewhere, spelledAnywhere } from './spelling.js';
import { findUnused } from './unused.js';
import { Walk } from './walk.js';
import { World } from './world.js';

export interface Preferences {
  privateOnly?: boolean;
  keepTags?: readonly string[];
  /** Whether to find a second cause for each name, which takes twice as long. */
  countsCauses?: boolean;
}

export interface SourceJudgement {
  verdicts: Verdict[];
  renamedAt: Map<ts.Node, Renamed>;
  /** The renamed names that a `namespace` exports, which TypeScript writes as properties itself. */
  inNamespaces: Map<string, Renamed>;
  /** The methods and accessors that can go. */
  unused: Set<ts.Node>;
  publicNames: ReadonlySet<string>;
  /** Why the user wants a name kept on any object. */
  requested(name: string): Cause | undefined;
}

/** More would hide the cause. */
const MOST_STEPS = 4;

function stepsOf(trail: Trail): Span[] {
  const spans = new Map<string, Span>();
  for (let step: Trail | undefined = trail; step; step = step.previous) {
    const span = step.at && spanOfName(step.at);
    if (span) spans.set(`${span.file}:${span.line}`, span);
  }
  const first = trail.cause.span?.();
  spans.delete(`${first?.file}:${first?.line}`);
  const all = [...spans.values()].reverse();
  return all.length > MOST_STEPS ? [...all.slice(0, MOST_STEPS / 2), ...all.slice(-MOST_STEPS / 2)] : all;
}

/** A private member is a name of its own, unless a cast or an untyped use could take it for a namesake. */
function groupPages({ ledger, project, surface }: World): Page[][] {
  const groups = new Map([...ledger.byName].map(([name, page]) => [name, [page]]));
  const apart = [...ledger.byPrivateMember.values()].filter((page) => {
    const { name } = page;
    const isRedeclared = project.typesFile && surface.names.has(name);
    const isJoined = page.isMixed || isRedeclared || (page.isRecast && ledger.looseNames.has(name));
    if (isJoined) cached(groups, name, () => [new Page(name)]).push(page);
    return !isJoined;
  });
  return [...groups.values(), ...apart.map((page) => [page])].filter((pages) =>
    pages.some(({ sites }) => sites.length),
  );
}

function exposureOf({ holders, lineage, surface }: World, pages: Page[]): Renamed['exposure'] {
  const isShared = pages.some((page) => page.isShared);
  const isGuest = (declaration: ts.Declaration): boolean => {
    const owner = ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent;
    if (ts.isClassLike(owner)) return lineage.rootOf(symbolOfClass(holders.checker, owner)).party?.isPlatform === false;
    const type = ts.isInterfaceDeclaration(owner) && holders.checker.getTypeAtLocation(owner);
    // The objects of a public interface may be a consumer's, on which another package has put its own members.
    return !!type && !type.isClass() && surface.types.has(type);
  };
  if (pages.some(({ declarations }) => [...declarations].some(isGuest))) return 'guest';
  return isShared ? 'extendable' : 'internal';
}

export function judgeSources(project: Project, preferences: Preferences = {}): SourceJudgement {
  const { level } = project.options;
  const { privateOnly = level === 'simple', keepTags = ['export', 'public'] } = preferences;
  const world = new World(project, preferences.countsCauses ? MOST_CAUSES : 1);
  const walk = new Walk(world);
  for (const file of project.sources) if (!file.fileName.endsWith('.json')) ts.forEachChild(file, walk.visit);
  world.outside.publish();
  const requested = honourRequests(world, keepTags);
  do world.holders.graph.solve();
  while (world.fits.add());

  const familiesOf = familiesFinder(world);
  const [renamedAt, inNamespaces] = [new Map<ts.Node, Renamed>(), new Map<string, Renamed>()];
  const renamedGroups: Page[][] = [];
  const verdicts = groupPages(world).map((pages): Verdict => {
    const { name, privateMember } = pages[0]!;
    const sites = pages.flatMap((page) => page.sites);
    const declarations = pages.flatMap((page) => [...page.declarations]);
    const isUsed = pages.some(({ uses }) => uses.length);
    const trails = [
      privateMember ? undefined : declaredElsewhere(world, name),
      ...pages.flatMap((page) => [...page.keptBy, isUsed ? undefined : page.keptIfUnusedBy]),
      spelledAnywhere(world, name),
    ]
      .filter((trail) => trail !== undefined)
      .sort((a, b) => byRule(a.cause, b.cause));
    const isDefined = declarations.some((each) => !world.holders.owners.of(each));
    const verdict = {
      name,
      sites: [],
      written: { sites, declarations },
      isDefined,
      causes: [...new Set(trails.map(({ cause }) => cause))],
    };
    if (trails.length) return { ...verdict, steps: () => stepsOf(trails[0]!) };
    if (level === 'whitespace' || (privateOnly && !privateMember)) return verdict;

    const isInSomeNamespace = declarations.some(isInNamespace);
    const renamed: Renamed = {
      name,
      index: renamedGroups.push(pages) - 1,
      id: '',
      exposure: exposureOf(world, pages),
      families: isInSomeNamespace ? undefined : familiesOf(pages),
      isPinned: pages.some(({ isCounted }) => isCounted),
    };
    for (const site of sites) renamedAt.set(site, renamed);
    if (isInSomeNamespace) inNamespaces.set(name, renamed);
    return { ...verdict, renamed };
  });
  const unused = level === 'advanced' ? findUnused(renamedGroups) : new Set<ts.Node>();
  return { verdicts, renamedAt, inNamespaces, unused, publicNames: world.surface.names, requested };
}

export function placeholdersOf({ renamedAt, inNamespaces, unused }: SourceJudgement, prefix: string): Placeholders {
  return {
    at: new Map([...renamedAt].map(([site, property]) => [site, { spelling: placeholderOf(property, prefix) }])),
    inNamespaces: new Map([...inNamespaces].map(([name, property]) => [name, placeholderOf(property, prefix)])),
    unused,
  };
}
