import ts from '#typescript';
import type { Project } from '../project/project.js';
import { sideEffectsTest } from '../project/side-effects.js';
import { exportsOf, isStrippedSymbol, unaliased } from '../surface/exports.js';
import { isOpen } from '../surface/open-types.js';
import type { Requests } from '../surface/requests.js';
import type { Surface } from '../surface/surface.js';
import { Heap } from './heap.js';
import { give, Reach } from './reach.js';
import { whenUsed } from './walk/dormant.js';
import type { Frame } from './walk/frame.js';
import { topLevelFrame, walkFile } from './walk/statements.js';
import { assignSymbol, valueOf } from './walk/symbols.js';

/** Both limits grow with the size of the sources, so that the time does too, and no faster. */
const COPIED_PER_CHARACTER = 1;
const STEPS_PER_CHARACTER = 2;
const SMALLEST_COUNTED_SIZE = 300_000;

function giveExports(frame: Frame, file: ts.SourceFile): void {
  const { project, checker } = frame.heap;
  const described =
    project.typesFile && new Map(exportsOf(project, project.typesFile).map((symbol) => [symbol.name, symbol]));
  for (const exported of exportsOf(project, file)) {
    const symbol = unaliased(checker, exported);
    if (!(symbol.flags & ts.SymbolFlags.Value)) continue;
    const type = checker.getTypeOfSymbol(unaliased(checker, described?.get(exported.name) ?? exported));
    const trail = { node: exported.declarations?.[0], text: `\`${exported.name}\` is exported` };
    give(
      valueOf(frame, exported),
      !isStrippedSymbol(project, symbol) && isOpen(project, type) ? Reach.open : Reach.typed,
      trail,
    );
    // A page can assign to a script's globals.
    if (!ts.isExternalModule(file) && symbol.flags & ts.SymbolFlags.Variable)
      assignSymbol(frame, symbol, frame.heap.outside.cell, file);
  }
}

/** Follows every value of the program. */
export function followValues(
  project: Project,
  surface: Surface,
  requests: Requests,
  propertyNames: ReadonlySet<string>,
  skipsUnused: boolean,
): Heap {
  const files = [...project.sources].filter(({ fileName }) => !fileName.endsWith('.json'));
  const size = Math.max(
    SMALLEST_COUNTED_SIZE,
    files.reduce((sum, { text }) => sum + text.length, 0),
  );
  const heap = new Heap(project, surface, requests, propertyNames);
  heap.copyBudget = size * COPIED_PER_CHARACTER;
  heap.thrown.add(heap.outside);
  const frame = topLevelFrame(heap);
  const hasSideEffects = sideEffectsTest();
  const entries = project.entries.map(({ file }) => file);
  for (const file of files) {
    const mayBeLeftOut =
      skipsUnused && ts.isExternalModule(file) && !entries.includes(file) && !hasSideEffects(file.fileName);
    if (mayBeLeftOut) whenUsed(heap, file, () => walkFile(frame, file, skipsUnused));
    else walkFile(frame, file, skipsUnused);
  }
  for (const file of entries) giveExports(frame, file);
  heap.solve(size * STEPS_PER_CHARACTER);
  return heap;
}
