import path from 'node:path';
import {
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  TraceMap,
  type SourceMapInput,
} from '@jridgewell/trace-mapping';
import type { RollupLog } from 'rollup';
import { ClosurizeError, inputError, type Span } from '../diagnostics/diagnostic.js';
import { displayPath, isFile } from '../project/paths.js';
import { readText } from '../project/read-text.js';

export interface Position {
  line: number;
  /** Counts from 0, as in source maps. */
  column: number;
}

function spanInFile(file: string, { line, column }: Position, known?: string | null): Span {
  const text = known ?? (isFile(file) ? readText(file) : '');
  return { file, line, column: column + 1, length: 1, lineText: text.split(/\r?\n/)[line - 1] ?? '' };
}

/** Follows a position in generated code through each map in turn, to the user's file. */
export function spanThrough(maps: SourceMapInput[], position: Position): Span | undefined {
  let file = '';
  let text: string | null = null;
  for (const input of maps) {
    const map = new TraceMap(input);
    const before = originalPositionFor(map, position);
    const found = before.source === null ? originalPositionFor(map, { ...position, bias: LEAST_UPPER_BOUND }) : before;
    if (found.source === null) return undefined;
    position = { line: found.line, column: found.column };
    file = found.source;
    text = sourceContentFor(map, file);
  }
  return spanInFile(file, position, text);
}

/** Rollup's error as ours. Rollup has already followed the maps of `transform` hooks and of `load`, where it could. */
export function linkError(error: unknown, mapOf: (id: string) => SourceMapInput | undefined): unknown {
  const { code, message, loc, id } = error as RollupLog;
  if (error instanceof ClosurizeError) return new ClosurizeError(error.diagnostics, error.exitCode);
  if (!code) return error;
  const file = loc?.file ?? id;
  if (file && code === 'PARSE_ERROR' && !/\.([cm]?[jt]sx?|json)$/.test(file)) {
    const remedy = `leave such files to your bundler with --external '*${path.extname(file)}'`;
    return inputError('link-failed', `${displayPath(file)} is imported, and is not JavaScript`, { remedy });
  }
  const map = file && mapOf(file);
  const span = loc && file && isFile(file) ? (map ? spanThrough([map], loc) : spanInFile(file, loc)) : undefined;
  return inputError('link-failed', message.replace(/^\S+ \(\d+:\d+\): /, '').replace(/ \(Note that .*\)$/, ''), {
    span,
    remedy: 'fix the module, or leave it out of the bundle with --external',
  });
}
