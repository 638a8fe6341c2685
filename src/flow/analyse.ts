// Follows every value of a program, from its first statements and from all that other code can do with it.
import type ts from 'typescript';
import type { Node } from '../link/tree.js';
import { DeclaredOutside, type Declarations } from './boundary/declared.js';
import { UnknownOutside, type Outside } from './boundary/outside.js';
import { currentBounds } from './bounds.js';
import { worstCase } from './worst-case.js';
import { findingsOf, type Findings } from './findings.js';
import { Heap } from './language/heap.js';
import { StandardLibrary } from './language/library/library.js';
import { Modules, type Resolve, type Source } from './language/modules.js';
import type { Slot } from './language/slot.js';
import { forEachObject } from './language/properties.js';
import { Reason, type Cause } from './language/reasons.js';
import { stringsIn, Vocabulary, wordsIn } from './language/vocabulary.js';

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
  /** Why the user wants a name kept on every object. */
  requested(name: string): Cause | undefined;
  /** Why the user wants it kept on the instances and the constructor of each of some classes. */
  requestedInClasses?(name: string): ReadonlyMap<Node, Cause> | undefined;
}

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

export function analyse(program: Program): Findings {
  const { modules, declarations } = program;
  const trees = modules.map(({ tree }) => tree);
  const heap = new Heap(currentBounds(), new Vocabulary(trees));
  const library = new StandardLibrary(heap);
  const outside: Outside = declarations ? new DeclaredOutside(heap, library, declarations) : new UnknownOutside(heap);
  heap.environment = {
    importOf: (specifier) => outside.importOf(specifier),
    globalOf: (name) => outside.globalOf(name),
    assignGlobal: (name, values) => outside.assignGlobal(name, values),
    publish: (values, reason) => outside.publish(values, reason),
    shared: outside.shared,
    isDeclared: (owner, name) => declarations?.hidden.declared.has(`${owner}.${name}`) ?? false,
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
  const { platform, binary, dictionaries } = library.description;
  const { defined } = heap.vocabulary;
  const { names } = library;
  return {
    ...(isSolved && heap.solve() ? findingsOf(heap) : worstCase(modules, heap)),
    isEverDefined: (name) => defined.has(name),
    isPlatformName: (name) => [names, platform, binary, dictionaries].some((each) => each.has(name)),
    languageNames: names,
  };
}
