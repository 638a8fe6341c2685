// Follows every value of a program, from its first statements and from all that other code can do with it.
import type ts from 'typescript';
import type { Node } from '../link/tree.js';
import { DeclaredOutside, type Declarations } from './boundary/declared.js';
import { UnknownOutside, type Outside } from './boundary/outside.js';
import { currentBounds } from './bounds.js';
import { withOpaque, worstCase } from './worst-case.js';
import { findingsOf, type Findings, type Followed, type TextFacts } from './findings.js';
import { Heap } from './language/heap.js';
import { StandardLibrary } from './language/library/library.js';
import { Modules, type Resolve, type Source } from './language/modules.js';
import type { Slot } from './language/slot.js';
import { forEachObject } from './language/properties.js';
import { Reason, type Cause } from './language/reasons.js';
import { propertyNamesIn, stringsIn, Vocabulary, wordsIn } from './language/vocabulary.js';

export type { Declarations };

export interface Module extends Source {
  /** Who uses its exports: consumers, through the declarations of `entry` if there are any, or unknown code. */
  usedBy?: 'consumers' | 'unknown code';
  entry?: ts.SourceFile;
}

export interface Program {
  modules: readonly Module[];
  resolve: Resolve;
  /** Our own markers start with this. */
  markerPrefix: string;
  declarations?: Declarations;
  /** Whether code was bundled from plain JavaScript. */
  isInDependency?: (node: Node) => boolean;
  /** Why the user wants a name kept on every object. */
  requested(name: string): Cause | undefined;
  /** Why the user wants it kept on the instances and the constructor of each of some classes. */
  requestedInClasses?(name: string): ReadonlyMap<Node, Cause> | undefined;
}

/** What stands in for the facts about functions where values cannot be followed. */
type FactsFromText = (modules: readonly Module[], resolve: Resolve) => TextFacts;

/** A member that is asked for is one that other code uses, so it can run and its values leave. */
function honourRequests(heap: Heap, outside: Outside, { requested, requestedInClasses }: Program): void {
  const reasons = new Map<Cause, Reason>();
  const reasonFor = (cause: Cause): Reason => reasons.get(cause) ?? reasons.set(cause, new Reason(cause)).get(cause)!;
  heap.onSlot(({ key, owner }) => {
    if (key.kind !== 'name' || !owner.isOurs) return;
    const use = (cause: Cause | undefined): void =>
      cause && forEachObject(owner.family, (object) => outside.useMember(object, key, reasonFor(cause)));
    use(requested(key.name));
    const byClass = requestedInClasses?.(key.name);
    if (byClass) owner.forEachAncestor(({ node }) => node && use(byClass.get(node)));
  });
}

/** Code that is made from text can use any name that the program's strings spell. */
function honourText(heap: Heap, outside: Outside, { modules }: Program): void {
  const [node] = heap.codeFromText;
  const words = new Set(modules.flatMap(({ tree }) => stringsIn(tree)).flatMap(wordsIn));
  const reason = heap.reason('data', 'code is made from text here, and a string spells the name', node);
  const use = ({ key, owner }: Slot): void => {
    if (
      key.kind === 'name' &&
      owner.isOurs &&
      words.has(key.name) &&
      key.name !== 'prototype' &&
      key.name !== 'constructor'
    )
      forEachObject(owner.family, (object) => outside.useMember(object, key, reason));
  };
  for (const object of [...heap.objects]) for (const slot of object.slots.values()) if (slot.isOwn) use(slot);
  heap.onSlot(use);
}

/** Dependencies that are less of the program than this are rarely why it cannot be followed. */
const LARGE_SHARE = 0.1;

interface Attempt {
  heap: Heap;
  library: StandardLibrary;
  isSolved: boolean;
}

function follow(program: Program): Attempt {
  const { modules, declarations } = program;
  const heap = new Heap(currentBounds(), new Vocabulary(modules.map(({ tree }) => tree)));
  const library = new StandardLibrary(heap);
  const outside: Outside = declarations ? new DeclaredOutside(heap, library, declarations) : new UnknownOutside(heap);
  // Opaque code can reach the globals too, and no declarations say what it does with them.
  const opaque = modules.flatMap((module) => module.opaque ?? []);
  const others = opaque.length ? [outside, new UnknownOutside(heap)] : [outside];
  const opaqueNames = new Set(
    opaque.flatMap((tree) => [...propertyNamesIn(tree).map(({ name }) => name), ...stringsIn(tree).flatMap(wordsIn)]),
  );
  heap.environment = {
    importOf: (specifier) => outside.importOf(specifier),
    globalOf: (name) => heap.union(...others.map((each) => each.globalOf(name))),
    assignGlobal: (name, values) => others.forEach((each) => each.assignGlobal(name, values)),
    publish: (values, reason) => others.forEach((each) => each.publish(values, reason)),
    shared: heap.union(...others.map(({ shared }) => shared)),
    isDeclared: (owner, name) => declarations?.hidden.declared.has(`${owner}.${name}`) ?? false,
    isInOpaqueCode: (name) => opaqueNames.has(name),
    isPublicName: (name) => declarations?.surface.names.has(name) ?? false,
    isHiddenEverywhere: (name) => declarations?.hidden.everywhere.has(name) ?? false,
  };
  library.start();
  honourRequests(heap, outside, program);

  const loaded = new Modules(heap, modules, program.resolve, program.markerPrefix);
  loaded.load();
  for (const { fileName, usedBy, entry } of modules) {
    const namespace = loaded.namespaces.get(fileName)!;
    if (usedBy === 'consumers') outside.exportFrom(namespace, entry);
    else if (usedBy)
      library.escape(namespace.cell, heap.reason('boundary', 'its module is loaded in a way that cannot be followed'));
  }
  const isSolved = heap.solve();
  if (isSolved && heap.codeFromText.size) honourText(heap, outside, program);
  return { heap, library, isSolved: isSolved && heap.solve() };
}

function setAside(module: Module, isInDependency: (statement: Node) => boolean): Module {
  const { tree } = module;
  const isOpaque = (statement: Node): boolean => !/^(Import|Export)/.test(statement.type) && isInDependency(statement);
  const opaque = tree.statements.filter(isOpaque);
  const rest = tree.statements.filter((statement) => !isOpaque(statement));
  return opaque.length ? { ...module, tree: tree.part(rest), opaque: tree.part(opaque) } : module;
}

/** Where the whole cannot be followed, the user's own code often can, as if its dependencies were imports. */
function followOwnCode(
  program: Program & { factsFromText: FactsFromText },
  failed: Heap,
): (Attempt & { followed: Followed }) | undefined {
  const { isInDependency } = program;
  const modules = isInDependency ? program.modules.map((module) => setAside(module, isInDependency)) : [];
  const opaque = modules.flatMap((module) => module.opaque ?? []);
  const busiest = failed.busiestPlace();
  const size = opaque.flatMap(({ statements }) => statements).reduce((sum, { start, end }) => sum + end - start, 0);
  const isToBlame = size >= LARGE_SHARE * failed.vocabulary.size || (busiest && isInDependency?.(busiest));
  if (!opaque.length || !isToBlame) return undefined;
  const attempt = follow({ ...program, modules });
  if (!attempt.isSolved) return undefined;
  const unfollowed = worstCase(opaque, failed, program.factsFromText(program.modules, program.resolve));
  return { ...attempt, followed: withOpaque(findingsOf(attempt.heap), unfollowed, opaque) };
}

export function analyse(program: Program & { factsFromText: FactsFromText }): Findings {
  const whole = follow(program);
  const part = whole.isSolved ? undefined : followOwnCode(program, whole.heap);
  const { heap, library } = part ?? whole;
  const { platform, binary, dictionaries } = library.description;
  const { defined } = heap.vocabulary;
  const { names } = library;
  return {
    ...(whole.isSolved
      ? findingsOf(heap)
      : (part?.followed ??
        worstCase(
          program.modules.map(({ tree }) => tree),
          heap,
          program.factsFromText(program.modules, program.resolve),
        ))),
    isEverDefined: (name) => defined.has(name),
    isPlatformName: (name) => [names, platform, binary, dictionaries].some((each) => each.has(name)),
    languageNames: names,
  };
}
