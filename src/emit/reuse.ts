// A watcher's rebuild emits only the files that it must. What a file becomes depends on its own text and placeholders,
// and on the other files' outlines: which exports are types, and what values enums have. No function's body is part of
// an outline, unless decorators put inferred types into the output.
import ts from '#typescript';
import { cached } from '../cached.js';
import { findTables } from '../project/data.js';
import type { Project } from '../project/project.js';
import type { EmittedModule } from './emit.js';
import type { Placeholders } from './placeholders.js';

/** All that one build's modules have in common. */
interface Surroundings {
  settings: string;
  files: readonly ts.SourceFile[];
}

/** A program lends the files that have not changed to the next, so their results last for as long as they do. */
const lastResults = new WeakMap<ts.SourceFile, { module: EmittedModule; edits: string; surroundings: Surroundings }>();

function outlineOf(file: ts.SourceFile): string {
  let [outline, from] = ['', 0];
  const visit = (node: ts.Node): void => {
    const { body } = node as ts.FunctionLikeDeclaration;
    if (!ts.isFunctionLike(node) || !body) return void ts.forEachChild(node, visit);
    outline += `${file.text.slice(from, body.pos)}{}`;
    from = body.end;
  };
  visit(file);
  return outline + file.text.slice(from);
}

function editsByFile({ at, unused }: Placeholders): Map<ts.SourceFile, string> {
  const edits = new Map<ts.SourceFile, string[]>();
  const note = (node: ts.Node, edit: string): unknown =>
    cached(edits, node.getSourceFile(), () => []).push(`${node.pos}-${node.end}:${edit}`);
  for (const [node, { spelling }] of at) note(node, spelling);
  for (const node of unused) note(node, '');
  return new Map([...edits].map(([file, list]) => [file, list.sort().join()]));
}

/** Gives `emit` a memory. Each result is the caller's own, to change. */
export function reusing(
  project: Project,
  prefix: string,
  placeholders: Placeholders,
  emit: (file: ts.SourceFile) => EmittedModule,
): (file: ts.SourceFile) => EmittedModule {
  const { program, options, importsOf } = project;
  const [files, compilerOptions] = [program.getSourceFiles(), program.getCompilerOptions()];
  const imports = files.map((file) => [
    file.fileName,
    file.impliedNodeFormat,
    ...importsOf(file).map((each) => each.resolvedFile),
  ]);
  const settings = JSON.stringify([options.level, prefix, compilerOptions, [...placeholders.inNamespaces], imports]);
  const surroundings = { settings, files };
  const isSameOutline = (now: ts.SourceFile, before: ts.SourceFile): boolean =>
    now === before || (!compilerOptions.emitDecoratorMetadata && outlineOf(now) === outlineOf(before));
  const verdicts = new Map<Surroundings, boolean>();
  const stillHolds = (last: Surroundings): boolean =>
    cached(
      verdicts,
      last,
      () => last.settings === settings && files.every((file, at) => isSameOutline(file, last.files[at]!)),
    );

  const allEdits = editsByFile(placeholders);
  return (file) => {
    const [last, edits] = [lastResults.get(file), allEdits.get(file) ?? ''];
    // Emitting a table hands it to this build's `project.data`.
    const isReusable = last?.edits === edits && stillHolds(last.surroundings) && findTables(file).size === 0;
    const module = isReusable ? last.module : emit(file);
    lastResults.set(file, { module, edits, surroundings });
    return { ...module };
  };
}
