import ts from '#typescript';
import { ClosurizeError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { isDependency } from '../imports/external.js';
import { withinStack } from './parse.js';
import type { Project } from '../project.js';
import { fromTypeScript } from './typescript-diagnostic.js';

/**
 * Complaints about module formats, which the linker reconciles, `module X {}`, untyped JavaScript, and a
 * `@ts-expect-error` whose error only another version of TypeScript or a check of style would raise.
 */
const HARMLESS = new Set([
  1202, 1203, 1286, 1287, 1293, 1295, 1309, 1470, 1471, 1479, 1540, 1541, 1542, 1543, 1544, 2578, 2856, 6142, 7016,
]);
const MISSING_MODULE = 2307;
const MISSING_TYPE_PACKAGE = 2688;
/** Errors that only the `strict` family of options raises. */
const STRICTNESS = new Set([2531, 2532, 2564, 2683, 7005, 7006, 7008, 7031, 7034, 7053, 18046, 18047, 18048]);

/** Code that passes its own TypeScript may fail ours, whose types of the DOM and the standard library differ. */
function versionNote({ intendedTypeScript }: Project): string {
  if (intendedTypeScript !== undefined && intendedTypeScript >= parseInt(ts.versionMajorMinor)) return '';
  const theirs = intendedTypeScript === undefined ? 'an older TypeScript' : `your TypeScript ${intendedTypeScript}`;
  return `; closurize checks with TypeScript ${ts.versionMajorMinor} and its newer DOM and library types, so ${theirs} may accept this code`;
}

function typeError(project: Project, error: ts.Diagnostic, isLast: boolean): Diagnostic {
  if (error.code === MISSING_TYPE_PACKAGE) {
    return fromTypeScript('bad-tsconfig', error, 'install the package, or take it out of "types" in tsconfig.json');
  }
  const strict = STRICTNESS.has(error.code) ? ', set "strict": false in tsconfig.json' : '';
  const remedy = `types decide what is renamed: correct them${strict}, or build with --no-check${versionNote(project)}`;
  return fromTypeScript('type-error', error, isLast ? remedy : undefined);
}

/** A module that the host provides need not be installed. A dependency must be, for its types, unless it is optional. */
function missesProvidedModule(project: Project, { code, file, start = 0, length = 0 }: ts.Diagnostic): boolean {
  const specifier = file?.text.slice(start + 1, start + length - 1) ?? '';
  const required = { ...project.manifest, optionalDependencies: undefined };
  const name = code === MISSING_MODULE ? project.externalName(specifier, file!.fileName) : undefined;
  return name !== undefined && !isDependency(required, name);
}

/** The program has `noCheck`, and may have `isolatedModules`, so that emitting a file need not wait for its types. */
function checking<Result>({ program }: Project, work: () => Result): Result {
  const options = program.getCompilerOptions();
  const { noCheck, isolatedModules } = options;
  Object.assign(options, { noCheck: false, isolatedModules: false });
  try {
    return work();
  } finally {
    Object.assign(options, { noCheck, isolatedModules });
  }
}

/** The type check of a project, or of each of its versions in turn. */
export class TypeCheck {
  #builder?: ts.SemanticDiagnosticsBuilderProgram;

  /** An incremental check looks again only at the files that a change can affect. */
  constructor(private readonly isIncremental = false) {}

  /** Pauses after each file, and at the end fails on the errors. With `check` off, it does nothing. */
  *run(project: Project): Generator<void> {
    if (!project.options.check) return;
    // Other projects' sources are checked by their own builds, under their own options.
    const files = [...project.sources].filter((file) => project.isOwn(file));
    const source = this.isIncremental ? yield* this.#catchUp(project, new Set(files)) : project.program;
    const found: ts.Diagnostic[] = [];
    for (const file of files) {
      found.push(...checking(project, () => withinStack(file.fileName, () => source.getSemanticDiagnostics(file))));
      yield;
    }
    const errors = found
      .filter(({ category, code }) => category === ts.DiagnosticCategory.Error && !HARMLESS.has(code))
      .filter((error) => !missesProvidedModule(project, error));
    // A missing type package is worth a mention only when something is in fact missing.
    const missing = project.program.getOptionsDiagnostics().filter(({ code }) => code === MISSING_TYPE_PACKAGE);
    if (errors.length === 0) return;
    const all = [...missing, ...errors];
    throw new ClosurizeError(all.map((error, at) => typeError(project, error, at === all.length - 1)));
  }

  /** Checks the files that the changes since the last run affect. */
  *#catchUp(project: Project, files: Set<ts.SourceFile>): Generator<void, ts.SemanticDiagnosticsBuilderProgram> {
    const previous = this.#builder;
    // A run that is cut short leaves nothing for the next to build on.
    this.#builder = undefined;
    const builder = checking(project, () => ts.createSemanticDiagnosticsBuilderProgram(project.program, {}, previous));
    let current = project.entries[0]!.file;
    const skips = (file: ts.SourceFile): boolean => !files.has((current = file));
    const checkNext = (): unknown => builder.getSemanticDiagnosticsOfNextAffectedFile(undefined, skips);
    while (checking(project, () => withinStack(() => current.fileName, checkNext))) yield;
    return (this.#builder = builder);
  }
}
