import type { Mapped } from '../link/edits.js';
import { plainKey, Tree } from '../link/tree.js';
import { Hiding, type Removed, type Whole } from './hiding.js';
import type { Markers } from './markers.js';
import { shieldClassNames } from './shields/class-names.js';
import { preventUnsafeCollapsing } from './shields/collapsing.js';
import { readNotes, replaceComments } from './shields/comments.js';
import { shieldControlFlow } from './shields/control-flow.js';
import { shieldFolding } from './shields/folding.js';
import {
  refuseRedeclaredParameters,
  shieldClosures,
  shieldMethodNames,
  shieldParameters,
  shieldTaggedTemplates,
} from './shields/functions.js';
import { shieldHiddenEffects } from './shields/hidden-effects.js';
import { shieldInstanceTests } from './shields/instance-tests.js';
import { closeModule, hideModuleSyntax } from './shields/module-syntax.js';
import { shieldPatterns } from './shields/patterns.js';
import { hidePrivateNames } from './shields/private-names.js';
import { hidePureCalls } from './shields/pure-calls.js';
import { findAccessors, shieldReads } from './shields/reads.js';
import { hideRegExps } from './shields/regexps.js';
import { hideStaticInitialisers } from './shields/static-initialisers.js';

export interface HiddenProgram {
  chunks: (Mapped & { removed: Removed })[];
  /** What the program uses of its environment, and every property that Closure may not touch. */
  globals: Set<string>;
  externalProperties: Set<string>;
  markers: string[];
  /** Placeholders that Closure may inline or remove. */
  ownProperties: Set<string>;
}

function propertiesIn(tree: Tree): Set<string> {
  const nodes = tree.all('MemberExpression', 'Property', 'MethodDefinition', 'PropertyDefinition');
  return new Set(nodes.flatMap((node) => plainKey(node)?.name ?? []));
}

/** Closure would move code between chunks that share a property, and cannot see one that TypeScript lowered to a string. */
function placeholdersToPin(trees: Tree[], properties: Set<string>[]): Set<string> {
  const [seen, pinned] = [new Set<string>(), new Set<string>()];
  for (const name of properties.flatMap((names) => [...names])) (seen.has(name) ? pinned : seen).add(name);
  for (const { value } of trees.flatMap((tree) => tree.all('Literal')))
    if (typeof value === 'string') pinned.add(value);
  return pinned;
}

function hideChunk(hiding: Hiding, isLibrary: boolean): void {
  const notes = readNotes(hiding.tree);
  replaceComments(hiding, notes);
  hideRegExps(hiding);
  hideModuleSyntax(hiding);
  if (isLibrary) hidePureCalls(hiding, notes);
  hidePrivateNames(hiding);
  preventUnsafeCollapsing(hiding, hideStaticInitialisers(hiding));
  shieldReads(hiding);
  shieldHiddenEffects(hiding);
  shieldInstanceTests(hiding);
  shieldControlFlow(hiding);
  shieldFolding(hiding);
  shieldPatterns(hiding);
  refuseRedeclaredParameters(hiding);
  shieldParameters(hiding, notes);
  shieldClosures(hiding);
  shieldTaggedTemplates(hiding);
  shieldMethodNames(hiding);
  shieldClassNames(hiding);
  hiding.writeTags();
  closeModule(hiding);
}

/** Rewrites the chunks into code that Closure accepts, and cannot change the meaning of. */
export function hide(
  chunks: (Mapped & { entry?: unknown })[],
  placeholders: ReadonlySet<string>,
  markers: Markers,
): HiddenProgram {
  const trees = chunks.map(({ code }) => new Tree(code));
  const properties = trees.map(propertiesIn);
  const whole: Whole = {
    markers,
    placeholders,
    pinned: placeholdersToPin(trees, properties),
    definesHasInstance: properties.some((names) => names.has('hasInstance')),
    ...findAccessors(trees),
  };
  const isLibrary = trees.some((tree, at) => chunks[at]!.entry && tree.all('ExportNamedDeclaration').length);
  const hidings = trees.map((tree) => new Hiding(tree, whole));
  for (const hiding of hidings) hideChunk(hiding, isLibrary);

  const names = [...properties, ...hidings.map((hiding) => hiding.inventedNames)].flatMap((some) => [...some]);
  const isOwn = (name: string): boolean => placeholders.has(name) && !whole.pinned.has(name);
  return {
    chunks: hidings.map((hiding, at) => ({ ...hiding.after(chunks[at]!), removed: hiding.removed })),
    globals: new Set(trees.flatMap((tree) => tree.scopes.globalScope!.through.map((use) => use.identifier.name))),
    externalProperties: new Set(names.filter((name) => !isOwn(name))),
    markers: Object.values(markers).filter((name) => name !== markers.prefix),
    ownProperties: new Set(names.filter(isOwn)),
  };
}
