import path from 'node:path';
import type { OutputChunk } from 'rollup';

export interface ModuleRange {
  /** An absolute path. */
  file: string;
  start: number;
  end: number;
}

/** The CommonJS plugin wraps a file in modules such as `\0/a/b.js?commonjs-exports`. Shared helpers have no file. */
export function fileOf(id: string): string | undefined {
  const file = id.startsWith('\0') ? id.slice(1).replace(/\?[^?]*$/, '') : id;
  return path.isAbsolute(file) ? file : undefined;
}

/** Which file each part of a chunk came from. Imports, exports, helpers and namespace objects lie between the ranges. */
export function moduleRanges(chunk: OutputChunk): ModuleRange[] {
  let end = 0;
  return Object.entries(chunk.modules).flatMap(([id, { code }]) => {
    const start = code ? chunk.code.indexOf(code, end) : -1;
    if (start < 0) return [];
    end = start + code!.length;
    const file = fileOf(id);
    return file ? { file, start, end } : [];
  });
}
