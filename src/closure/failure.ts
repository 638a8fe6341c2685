import path from 'node:path';
import { ClosurizeError, inputError, usageError } from '../diagnostics/diagnostic.js';
import type { Position } from '../link/link-error.js';
import type { ResolvedOptions } from '../project/options/options.js';
import { readText } from '../project/read-text.js';
import { describeEnd, type CompilerResult } from './compiler.js';

export type CompilerOptions = Pick<ResolvedOptions, 'externs' | 'closureFlags'> & { cwd?: string };

interface Report {
  level: string;
  key?: string;
  description: string;
  source?: string;
  line?: number;
  column?: number;
}

/** An `offset` is in the chunk. A `position` is in Closure's input, which has shields. */
export type Place = { chunk: number } & ({ offset: number } | { position: Position });

/** Closure cannot compile valid code, or would change it. */
export class Rejection extends Error {
  constructor(
    message: string,
    readonly places: Place[] = [],
  ) {
    super(message);
  }
}

/** Closure says that it made variables of members where that can change behaviour. */
export class UnsafeCollapse extends Rejection {}

const UNSAFE_COLLAPSE = ['JSC_RECEIVER_AFFECTED_BY_COLLAPSE', 'JSC_UNSAFE_CTOR_ALIASING'];

/** The two forms in which the message of a crash may name a node. */
const CRASH_PLACES = [
  /input(?<chunk>\d+)\.js:(?<line>\d+):(?<column>\d+)/,
  /(?<line>\d+):(?<column>\d+) .*?\[source_file: [^\]]*input(?<chunk>\d+)\.js\]/,
];

function reportsIn(stderr: string): Report[] {
  try {
    return JSON.parse(/^\[\{.*\}\]/m.exec(stderr)![0]) as Report[];
  } catch {
    return [];
  }
}

const fileOf = (source = ''): string[] => /^(input|externs)(\d+)\.js$/.exec(path.basename(source))?.slice(1) ?? [];

function placeOf({ source, line = 1, column = 0 }: Report): Place[] {
  const [kind, index] = fileOf(source);
  return kind === 'input' ? [{ chunk: Number(index), position: { line, column } }] : [];
}

function crashIn(stderr: string): Rejection | undefined {
  const exception = /java\.lang\.(?!OutOfMemory)\w+(Exception|Error)/.exec(stderr)?.[0];
  const at = CRASH_PLACES.map((form) => form.exec(stderr)?.groups).find(Boolean);
  const places = at && [{ chunk: Number(at.chunk), position: { line: Number(at.line), column: Number(at.column) } }];
  return exception ? new Rejection(`it crashed with ${exception}`, places) : undefined;
}

/** What is wrong with a run, if anything. */
export function compilerFailure(
  result: CompilerResult,
  options: CompilerOptions,
): Rejection | ClosurizeError | undefined {
  const { status, stderr } = result;
  const reports = reportsIn(stderr);
  if (status === 0) {
    const unsafe = reports.find(({ key = '' }) => UNSAFE_COLLAPSE.includes(key));
    return unsafe && new UnsafeCollapse('it took an object apart that must stay whole', placeOf(unsafe));
  }
  const errors = reports.filter(({ level }) => level === 'error');
  const { description = stderr.trim().split('\n')[0], source = '', line = 1, column = 0 } = errors[0] ?? {};
  const [kind, index] = fileOf(source);
  if (kind === 'input' || path.basename(source) === 'environment.js')
    return new Rejection(description!.replace(/\S*input\d+\.js\S*/g, 'this file'), errors.flatMap(placeOf));
  const crash = crashIn(stderr);
  if (crash) return crash;
  if (kind === 'externs') {
    const file = options.externs[Number(index)]!;
    const lineText = readText(file).split('\n')[line - 1] ?? '';
    const span = { file, line, column: column + 1, length: 1, lineText };
    return inputError('compiler-rejected', description!, { span, remedy: 'correct the externs file' });
  }
  if (options.closureFlags.length && description && !/Exception|Error:/.test(description)) {
    return usageError('bad-closure-flag', description, { remedy: 'correct or remove --closure-flag' });
  }
  // The system ends a process with SIGKILL when memory runs out.
  const lacksMemory = result.signal === 'SIGKILL' || stderr.includes('OutOfMemoryError');
  return inputError('compiler-failed', `Closure Compiler stopped: ${description || describeEnd(result)}`, {
    remedy: `${lacksMemory ? 'check that it has enough memory' : 'report this'}, or build with --level simple`,
  });
}
