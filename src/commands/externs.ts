import path from 'node:path';
import { inputError, usageError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { entrySubjects } from '../externs/entry-externs.js';
import { loadTypings, type Typings } from '../externs/typings.js';
import { ExternsWriter, type Externs } from '../externs/write-externs.js';
import { decideNames } from '../names/verdicts.js';
import { writeFileAtomically } from '../output/write.js';
import { checkProject } from '../project/typescript/check.js';
import { resolveOptions, type Options, type ResolvedOptions } from '../project/options/options.js';
import { displayPath, isFile, isSourcePath, realPath } from '../project/paths.js';
import { loadProject } from '../project/project.js';
import { readText } from '../project/read-text.js';

export interface ExternsOptions extends Pick<Options, 'cwd' | 'tsconfig' | 'globalName' | 'types'> {
  /** A TypeScript entry, a declaration file, or a package. Several share one file and one set of types. */
  input: string | readonly string[];
  /** Where to write. Without it, nothing is written. */
  outFile?: string;
  /** Write nothing, and fail unless `outFile` already holds these externs. */
  check?: boolean;
}

export interface ExternsResult extends Externs {
  /** That of the first input. */
  globalName: string;
  warnings: Diagnostic[];
}

interface Loaded extends Typings {
  /** The names that the code behind the declarations relies on, where that code is at hand. */
  kept?: ReadonlySet<string>;
}

function loadEntries(options: ResolvedOptions): Loaded {
  const project = loadProject(options);
  checkProject(project);
  const { keep } = decideNames(project);
  return { subjects: entrySubjects(project), warnings: project.warnings, kept: keep };
}

function refuseIfStale(file: string, text: string): void {
  if (isFile(file) && readText(file) === text) return;
  throw inputError('stale-externs', `${displayPath(file)} is ${isFile(file) ? 'out of date' : 'missing'}`, {
    remedy: 'run the same command without --check',
  });
}

function refuseIfInput(file: string, { subjects }: Typings): void {
  if (!subjects[0]!.program.getSourceFile(realPath(file))) return;
  throw inputError('overwrites-input', `the output ${displayPath(file)} would overwrite an input`, {
    remedy: 'choose another --out-file',
  });
}

/** Typed Closure externs for entries, declaration files or packages. */
export async function externs({ input, outFile, check, ...rest }: ExternsOptions): Promise<ExternsResult> {
  const inputs = [input].flat();
  if (!inputs.length || !inputs.every((each) => typeof each === 'string' && each)) {
    throw usageError('bad-option', 'input must name an entry, a declaration file or a package');
  }
  const areEntries = inputs.every(isSourcePath);
  if (!areEntries && inputs.some(isSourcePath)) {
    throw usageError('bad-option', 'entries cannot share a file of externs with declaration files or packages', {
      remedy: 'run the command once for each kind',
    });
  }
  if (outFile !== undefined && (typeof outFile !== 'string' || !outFile)) {
    throw usageError('bad-option', 'outFile must be a text that is not empty');
  }
  if (check && !outFile) {
    throw usageError('bad-option', 'check needs a file to compare with', { remedy: 'name it with --out-file' });
  }
  // Externs say what the declarations say, whether or not the bodies pass the type check.
  const options = resolveOptions({ ...rest, entries: inputs, check: false });
  const typings: Loaded = areEntries ? loadEntries(options) : loadTypings(inputs, options.cwd, options.globalName);
  const written = new ExternsWriter(typings.subjects).together(typings.kept);

  const file = outFile && path.resolve(options.cwd, outFile);
  if (file) refuseIfInput(file, typings);
  if (file) (check ? refuseIfStale : writeFileAtomically)(file, written.text);
  return { ...written, globalName: typings.subjects[0]!.globalName, warnings: typings.warnings };
}
