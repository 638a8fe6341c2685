import path from 'node:path';
import ts from '#typescript';
import { ClosurizeError, warning, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { spanAt } from '../../diagnostics/span.js';
import type { ResolvedOptions } from '../options/options.js';
import { readJsonObject } from './parse.js';
import { ancestors, filesBelow, findUp, isFile, isInside, toPosix } from '../paths.js';
import { readText } from '../read-text.js';
import { fromTypeScript } from './typescript-diagnostic.js';

export interface Tsconfig {
  /** Absent where the project has none. */
  file?: string;
  options: ts.CompilerOptions;
  /** What `files` and `include` match. */
  fileNames: string[];
  /** The tsconfig files of referenced projects. */
  references: string[];
  /** The file and those that it extends. */
  inputFiles: string[];
  warnings: Diagnostic[];
}

const UNKNOWN_OPTION = 5023;
const UNKNOWN_VALUE = 6046;
const NO_INPUTS = [18002, 18003];

/** Lets a tsconfig for a later TypeScript through, where it is plain what it asks for. */
function tolerate(error: ts.Diagnostic, options: ts.CompilerOptions): Diagnostic | undefined {
  if (!error.file || error.start === undefined) return undefined;
  const span = spanAt(error.file, error.start, error.length);
  const written = error.file.text.slice(error.start, error.start + span.length);
  const unknown = `TypeScript ${ts.versionMajorMinor}, which closurize compiles with, does not know`;
  if (error.code === UNKNOWN_OPTION) {
    return warning('unknown-tsconfig-option', `${unknown} the option ${written}`, { span, remedy: 'it is ignored' });
  }
  const option = /'--(target|lib)'/.exec(ts.flattenDiagnosticMessageText(error.messageText, '\n'))?.[1];
  if (error.code !== UNKNOWN_VALUE || !option || !/^"es(20(2[6-9]|[3-9]\d)\b|next\.)/i.test(written)) return undefined;
  if (option === 'target') options.target ??= ts.ScriptTarget.ESNext;
  else options.lib = [...(options.lib ?? []).filter(Boolean), 'lib.esnext.d.ts'];
  return warning('unknown-tsconfig-option', `${unknown} the ${option} ${written}`, {
    span,
    remedy: '"esnext" is used in its place',
  });
}

/** TypeScript joins `include` to the folder's path, and so in `a*b` would also find the files of `aab`. */
const readDirectory: typeof ts.sys.readDirectory = (root, ...rest) => {
  const starred = ancestors(root).find((folder) => /[*?]/.test(path.basename(folder)));
  const files = ts.sys.readDirectory(root, ...rest);
  if (!starred) return files;
  // What `include` names outside that folder, as in `../common`, is still meant.
  const outside = (rest[2] ?? []).filter((pattern) => !isInside(starred, path.resolve(root, pattern)));
  const meant = new Set(outside.length > 0 ? ts.sys.readDirectory(root, rest[0], rest[1], outside) : []);
  return files.filter((file) => isInside(starred, file) || meant.has(file));
};

export function readTsconfig(file: string): Tsconfig {
  const inputFiles = [file];
  const readFile = (other: string): string | undefined => {
    if (!isFile(other)) return undefined;
    inputFiles.push(other);
    return readText(other);
  };
  // Read as plain JSON first, since the call below passes over syntax errors.
  readJsonObject(file, 'bad-tsconfig');
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    ts.parseJsonText(toPosix(file), readText(file)),
    { ...ts.sys, readFile, readDirectory },
    path.dirname(file),
    undefined,
    toPosix(file),
  );
  const messages = parsed.errors
    .filter((error) => !NO_INPUTS.includes(error.code))
    .map((error) => tolerate(error, parsed.options) ?? describeError(error, file));
  const errors = messages.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new ClosurizeError(errors);
  return {
    file,
    options: parsed.options,
    fileNames: parsed.fileNames,
    references: (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath),
    inputFiles,
    warnings: messages,
  };
}

function describeError(error: ts.Diagnostic, file: string): Diagnostic {
  return fromTypeScript('bad-tsconfig', error, `correct ${path.basename(file)}, or choose another with --tsconfig`);
}

/** The projects that a tsconfig refers to, in depth. */
export function referencedTsconfigs(tsconfig: Tsconfig): Tsconfig[] {
  const found = new Map([[toPosix(tsconfig.file ?? ''), tsconfig]]);
  for (const { references } of found.values()) {
    for (const file of references) if (!found.has(file) && isFile(file)) found.set(file, readTsconfig(file));
  }
  return [...found.values()].slice(1);
}

/** The tsconfig itself if it includes a source, or else the project that it hands the source to, as Vite's do. */
function including(source: string, tsconfig: Tsconfig): Tsconfig | undefined {
  const includesSource = ({ fileNames }: Tsconfig): boolean => fileNames.includes(toPosix(source));
  if (includesSource(tsconfig)) return tsconfig;
  const referenced = referencedTsconfigs(tsconfig).find(includesSource);
  return referenced && { ...referenced, inputFiles: [...tsconfig.inputFiles, ...referenced.inputFiles] };
}

/** The chosen tsconfig, else the nearest to the working folder, as for tsc, else the nearest to the source. */
export function tsconfigFor(source: string, options: ResolvedOptions, packageRoot: string): Tsconfig | undefined {
  const nearest = [options.cwd, path.dirname(source)].flatMap((folder) => findUp(folder, 'tsconfig.json') ?? []);
  let fallback: Tsconfig | undefined;
  for (const file of options.tsconfig ? [options.tsconfig] : new Set(nearest)) {
    const tsconfig = readTsconfig(file);
    const found = including(source, tsconfig);
    if (found) return found;
    // One that lies above the package, and leaves the source out, is some other project's.
    if (options.tsconfig || isInside(packageRoot, file)) fallback = tsconfig;
  }
  return fallback;
}

export function defaultTsconfig(folders: readonly string[]): Tsconfig {
  return {
    options: { target: ts.ScriptTarget.ES2022, lib: ['lib.esnext.full.d.ts'], strict: true, types: ['*'] },
    fileNames: [...new Set(folders.flatMap((folder) => filesBelow(folder, ['.d.ts'])))],
    references: [],
    inputFiles: [],
    warnings: [],
  };
}
