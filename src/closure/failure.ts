import path from 'node:path';
import { ClosurizeError, inputError, usageError } from '../diagnostics/diagnostic.js';
import type { Position } from '../link/link-error.js';
import type { ResolvedOptions } from '../project/options.js';
import { readText } from '../project/read-text.js';
import { describeEnd, type CompilerResult } from './compiler.js';

export type CompilerOptions = Pick<ResolvedOptions, 'externs' | 'closureFlags'> & { cwd?: string };

interface Report {
  level: string;
  description: string;
  source?: string;
  line?: number;
  column?: number;
}

/** Closure cannot compile valid code. A position is in its input, and still has to be led back to the user's file. */
export class Rejection extends Error {
  constructor(
    message: string,
    readonly place?: { chunk: number; position: Position },
  ) {
    super(message);
  }
}

function firstReport(stderr: string): Report | undefined {
  try {
    return (JSON.parse(stderr.slice(stderr.indexOf('['))) as Report[]).find(({ level }) => level === 'error');
  } catch {
    return undefined;
  }
}

export function compilerFailure(result: CompilerResult, options: CompilerOptions): Rejection | ClosurizeError {
  const { stderr } = result;
  const { description = stderr.trim().split('\n')[0], source = '', line = 1, column = 0 } = firstReport(stderr) ?? {};
  const [, kind, index] = /^(input|externs)(\d+)\.js$/.exec(path.basename(source)) ?? [];
  if (kind === 'input') return new Rejection(description!, { chunk: Number(index), position: { line, column } });
  if (path.basename(source) === 'environment.js') return new Rejection(description!);
  const internalError = /java\.lang\.(?!OutOfMemory)\w+(Exception|Error).*/.exec(stderr)?.[0];
  if (internalError) return new Rejection(internalError);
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
