import ts from '#typescript';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { followValues } from '../flow/flow.js';
import type { Heap } from '../flow/heap.js';
import type { Reason } from '../flow/member.js';
import type { Project } from '../project/project.js';
import { exportsOf } from '../surface/exports.js';
import { findRequests } from '../surface/requests.js';
import { findSurface } from '../surface/surface.js';
import type { Trail } from '../surface/trail.js';
import { isPrivate } from '../surface/visibility.js';
import { findDoubts } from './doubts.js';
import { externsNames } from './externs-names.js';
import { functionNamesToKeep } from './function-names.js';
import { findGroups, type Group } from './groups.js';
import { describeRenamed, type Renamed } from './renamed.js';
import type { KeepRule } from './rule.js';
import { crossesBoundary } from './rules/boundary.js';
import { isSpelledAsData } from './rules/data.js';
import { isDeclaredElsewhere } from './rules/foreign.js';
import { namesFunction } from './rules/function-name.js';
import { isNeverSet } from './rules/never-set.js';
import { isProtocol } from './rules/protocol.js';
import { isPublic } from './rules/public.js';
import { isRequested } from './rules/requested.js';
import { findSpellings, type Spellings } from './spellings.js';
import { templateNames } from './templates.js';

export type { Renamed };

/** The first rule that applies gives the reason, so those that a user can do least about come first. */
const RULES: KeepRule[] = [
  isPublic,
  isDeclaredElsewhere,
  isProtocol,
  isRequested,
  isSpelledAsData,
  namesFunction,
  crossesBoundary,
  isNeverSet,
];

export interface Verdict {
  group: Group;
  /** Why it is kept. A group that the level alone keeps has neither a reason nor a new name. */
  reason?: Reason;
  renamed?: Renamed;
}

export interface Verdicts {
  all: Verdict[];
  spellings: Spellings;
  /** For tools with one list of names: those that are kept anywhere, and those that are renamed everywhere. */
  keep: ReadonlySet<string>;
  rename: ReadonlySet<string>;
  renamed: Renamed[];
  renamedAt: ReadonlyMap<ts.Node, Renamed>;
  functionNames: ReadonlyMap<ts.Node, string>;
  /** Whether the program reads a function's `length`, whether other code can, or neither. */
  arityOf(node: ts.Node): 'read' | 'visible' | 'unseen';
  warnings: Diagnostic[];
}

export interface Preferences {
  /** Whether code that nothing refers to may be left as it is, because our own linker will drop it. */
  skipsUnused?: boolean;
  privateOnly?: boolean;
  keepTags?: readonly string[];
}

function arityIn(heap: Heap | undefined): Verdicts['arityOf'] {
  const visible = new Set(heap?.shapes.filter((shape) => shape.reach).map((shape) => shape.node));
  return (node) => {
    const owner = ts.isConstructorDeclaration(node) ? node.parent : node;
    return heap?.counted.has(owner) ? 'read' : !heap || visible.has(owner) ? 'visible' : 'unseen';
  };
}

export function decideNames(project: Project, preferences: Preferences = {}): Verdicts {
  const { level } = project.options;
  const { skipsUnused = false, privateOnly = level === 'simple', keepTags = ['export', 'public'] } = preferences;
  const spellings = findSpellings(project);
  const surface = findSurface(project);
  const bound = templateNames(project).map(
    ({ name, span }) => [name, { span, text: 'a template binds it here' }] as const,
  );
  const requests = findRequests(project, keepTags, new Map<string, Trail>([...bound, ...externsNames(project)]));
  const heap =
    level === 'whitespace' ? undefined : followValues(project, surface, requests, spellings.all, skipsUnused);

  const context = { project, surface, requests, named: heap?.named ?? new Set<ts.Node>() };
  const all = (heap ? findGroups(heap) : []).map((group): Verdict => ({
    group,
    reason: RULES.reduce<Reason | undefined>((found, rule) => found ?? rule(group, context), undefined),
  }));
  const isAllowed = ({ declarations }: Group): boolean =>
    !privateOnly || (declarations.length > 0 && declarations.every(isPrivate));
  const free = all.filter(({ group, reason }) => !reason && isAllowed(group));
  const renamed = describeRenamed(
    project,
    free.map(({ group }) => group),
  );
  free.forEach((verdict, at) => (verdict.renamed = renamed[at]));

  const renamedAt = new Map(
    free.flatMap((verdict) => verdict.group.sites.map(({ node }) => [node as ts.Node, verdict.renamed!] as const)),
  );
  const kept = new Set(all.filter((verdict) => !verdict.renamed).map(({ group }) => group.name));
  const rename = new Set(
    renamed
      .map(({ name }) => name)
      .filter(
        (name) =>
          !kept.has(name) && (skipsUnused || spellings.identifiers.get(name)?.every((node) => renamedAt.has(node))),
      ),
  );
  // What a program prints is its result. A library only logs.
  const isProgram = project.entries.every(({ file }) => !ts.isExternalModule(file) || !exportsOf(project, file).length);
  return {
    all,
    spellings,
    keep: new Set([...(skipsUnused ? [] : spellings.identifiers.keys()), ...kept].filter((name) => !rename.has(name))),
    rename,
    renamed,
    renamedAt,
    functionNames: functionNamesToKeep(project, heap && new Set([...heap.named, ...(isProgram ? heap.shown : [])])),
    arityOf: arityIn(heap),
    warnings: heap ? findDoubts(project, heap) : [],
  };
}
