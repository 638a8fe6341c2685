import type { Mapped } from '../syntax/edits.js';
import { plainKey, Tree, type Node } from '../syntax/tree.js';
import { applyBehaviourShields, surveyWhole } from './behaviour.js';
import { Shielding, type Removed, type Whole } from './shielding.js';
import type { Markers } from './markers.js';
import { listMembers } from './member-check.js';
import { preventUnsafeCollapsing } from './shields/collapsing.js';
import { readNotes, replaceComments } from './shields/comments.js';
import { refuseRedeclaredParameters } from './shields/functions.js';
import { closeModule, shieldModuleSyntax } from './shields/module-syntax.js';
import { shieldPatterns } from './shields/patterns.js';
import { shieldPrivateNames } from './shields/private-names.js';
import { shieldPureCalls } from './shields/pure-calls.js';
import { shieldRegExps } from './shields/regexps.js';
import { shieldStaticInitialisers } from './shields/static-initialisers.js';

export interface ShieldedProgram {
  chunks: (Mapped & { removed: Removed })[];
  /** What the program uses of its environment, and every property that Closure may not touch. */
  globals: Set<string>;
  externalProperties: Set<string>;
  markers: string[];
  /** Placeholders that Closure may inline or remove. */
  ownProperties: Set<string>;
}

export function propertiesIn(tree: Tree, within: Node = tree.root): Set<string> {
  const nodes = tree.all('MemberExpression', 'Property', 'MethodDefinition', 'PropertyDefinition');
  const inside = nodes.filter(({ start, end }) => within.start <= start && end <= within.end);
  return new Set(inside.flatMap((node) => plainKey(node)?.name ?? []));
}

/** Closure would move code between chunks that share a property, and cannot see one that TypeScript lowered to a string. */
export function placeholdersToPin(trees: Tree[], properties = trees.map((tree) => propertiesIn(tree))): Set<string> {
  const [seen, pinned] = [new Set<string>(), new Set<string>()];
  for (const name of properties.flatMap((names) => [...names])) (seen.has(name) ? pinned : seen).add(name);
  for (const { value } of trees.flatMap((tree) => tree.all('Literal')))
    if (typeof value === 'string') pinned.add(value);
  return pinned;
}

function shieldChunk(shielding: Shielding, isLibrary: boolean): void {
  const notes = readNotes(shielding.tree);
  replaceComments(shielding, notes);
  shieldRegExps(shielding);
  shieldModuleSyntax(shielding);
  if (isLibrary) shieldPureCalls(shielding, notes);
  shieldPrivateNames(shielding);
  preventUnsafeCollapsing(shielding, shieldStaticInitialisers(shielding));
  listMembers(shielding);
  shieldPatterns(shielding);
  refuseRedeclaredParameters(shielding);
  applyBehaviourShields(shielding, notes);
  shielding.writeTags();
  closeModule(shielding);
}

export interface Restraints {
  /** Placeholders that something observes without naming them, which Closure may not remove, collapse or devirtualise. */
  pinned?: ReadonlySet<string>;
  mayCollapse?: boolean;
  /** The chunks as they were before any code was cut out of them. */
  uncut?: Tree[];
}

/** Rewrites the chunks into code that Closure accepts, and cannot change the meaning of. */
export function shieldChunks(
  chunks: (Mapped & { entry?: unknown })[],
  placeholders: ReadonlySet<string>,
  markers: Markers,
  { pinned = new Set(), mayCollapse = true, uncut }: Restraints = {},
): ShieldedProgram {
  const trees = chunks.map(({ code }) => new Tree(code));
  const wholeTrees = uncut ?? trees;
  const properties = wholeTrees.map((tree) => propertiesIn(tree));
  const whole: Whole = {
    ...surveyWhole(wholeTrees),
    markers,
    placeholders,
    pinned: new Set([...pinned, ...placeholdersToPin(wholeTrees, properties)]),
    mayCollapse,
  };
  const isLibrary = trees.some((tree, at) => chunks[at]!.entry && tree.all('ExportNamedDeclaration').length);
  const shieldings = trees.map((tree) => new Shielding(tree, whole));
  for (const [at, shielding] of shieldings.entries()) {
    shielding.removed.chunk = at;
    shieldChunk(shielding, isLibrary);
  }

  const names = [...properties, ...shieldings.map((shielding) => shielding.inventedNames)].flatMap((some) => [...some]);
  const isOwn = (name: string): boolean => placeholders.has(name) && !whole.pinned.has(name);
  return {
    chunks: shieldings.map((shielding, at) => ({ ...shielding.after(chunks[at]!), removed: shielding.removed })),
    globals: new Set(wholeTrees.flatMap((tree) => tree.scopes.globalScope!.through.map((use) => use.identifier.name))),
    externalProperties: new Set(names.filter((name) => !isOwn(name))),
    markers: Object.values(markers).filter((name) => name !== markers.prefix),
    ownProperties: new Set(names.filter(isOwn)),
  };
}
