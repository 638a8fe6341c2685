import path from 'node:path';
import { inputError, usageError, type Diagnostic } from './diagnostics/diagnostic.js';
import { entrySubject } from './externs/entry-externs.js';
import { loadTypings, type Typings } from './externs/typings.js';
import { writeExterns, type Externs } from './externs/write-externs.js';
import { writeFileAtomically } from './output/write.js';
import { checkProject } from './project/check.js';
import { resolveOptions, type Options, type ResolvedOptions } from './project/options.js';
import { displayPath, isFile, isSourcePath, realPath } from './project/paths.js';
import { loadProject } from './project/project.js';
import { readText } from './project/read-text.js';

export interface ExternsOptions extends Pick<Options, 'cwd' | 'tsconfig' | 'globalName' | 'types'> {
  /** A TypeScript entry, a declaration file, or a package. */
  input: string;
  /** Where to write. Without it, nothing is written. */
  outFile?: string;
  /** Write nothing, and fail unless `outFile` already holds these externs. */
  check?: boolean;
}

export interface ExternsResult extends Externs {
  globalName: string;
  warnings: Diagnostic[];
}

function loadEntry(options: ResolvedOptions): Typings {
  const project = loadProject(options);
  checkProject(project);
  return { subject: entrySubject(project, project.entries[0]!), warnings: project.warnings };
}

function refuseIfStale(file: string, text: string): void {
  if (isFile(file) && readText(file) === text) return;
  throw inputError('stale-externs', `${displayPath(file)} is ${isFile(file) ? 'out of date' : 'missing'}`, {
    remedy: 'run the same command without --check',
  });
}

function refuseIfInput(file: string, { subject }: Typings): void {
  if (!subject.program.getSourceFile(realPath(file))) return;
  throw inputError('overwrites-input', `the output ${displayPath(file)} would overwrite an input`, {
    remedy: 'choose another --out-file',
  });
}

/** Typed Closure externs for an entry, a declaration file or a package. */
export async function externs({ input, outFile, check, ...rest }: ExternsOptions): Promise<ExternsResult> {
  if (typeof input !== 'string' || !input) {
    throw usageError('bad-option', 'input must name an entry, a declaration file or a package');
  }
  if (outFile !== undefined && (typeof outFile !== 'string' || !outFile)) {
    throw usageError('bad-option', 'outFile must be a text that is not empty');
  }
  if (check && !outFile) {
    throw usageError('bad-option', 'check needs a file to compare with', { remedy: 'name it with --out-file' });
  }
  // Externs say what the declarations say, whether or not the bodies pass the type check.
  const options = resolveOptions({ ...rest, entries: [input], check: false });
  const typings = isSourcePath(input) ? loadEntry(options) : loadTypings(input, options.cwd, options.globalName);
  const written = writeExterns(typings.subject);

  const file = outFile && path.resolve(options.cwd, outFile);
  if (file) refuseIfInput(file, typings);
  if (file) (check ? refuseIfStale : writeFileAtomically)(file, written.text);
  return { ...written, globalName: typings.subject.globalName, warnings: typings.warnings };
}
