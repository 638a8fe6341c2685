// A build with other entries or formats has another name in the record, and so leaves the files of the earlier one
// alone. It may have replaced every script that loaded one of their chunks, though.
import fs from 'node:fs';
import path from 'node:path';
import type { WrittenFile } from '../project/package/output-record.js';
import { filesIn, withoutExtension } from '../project/paths.js';

/** Older records mark no chunk, but name a build as `build esm,cjs index,tools`, by its formats and entries. */
function isChunk({ isChunk: isMarked, build, path: file }: WrittenFile): boolean {
  const entries = /^build \S+ (.+)$/s.exec(build)?.[1];
  const isEntry = `,${entries},`.includes(`,${withoutExtension(file)},`);
  return isMarked ?? (entries !== undefined && !isEntry && /^[^/]+-[\w-]{8}\.[cm]?js$/.test(file));
}

/** The recorded files, but for the chunks, and their maps, that no script in `folders` still loads, whoever wrote it. */
export function withoutUnusedChunks(outDir: string, recorded: WrittenFile[], folders: string[]): WrittenFile[] {
  const unused = new Set(recorded.filter(isChunk).map((written) => path.resolve(outDir, written.path)));
  if (unused.size === 0) return recorded;
  const loaders = [...new Set(folders)].flatMap(filesIn).filter((file) => /\.[cm]?js$/.test(file) && !unused.has(file));
  for (const loader of loaders) {
    const text = fs.readFileSync(loader, 'utf8');
    for (const chunk of unused) if (text.includes(path.basename(chunk)) && unused.delete(chunk)) loaders.push(chunk);
  }
  return recorded.filter((written) => !unused.has(path.resolve(outDir, written.path.replace(/\.map$/, ''))));
}
