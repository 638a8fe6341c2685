// Gives each chunk its place in the output, and makes the chunks import each other from there.
import { createHash } from 'node:crypto';
import path from 'node:path';
import MagicString from 'magic-string';
import { edited } from '../syntax/edits.js';
import type { Chunk } from '../link/link.js';
import { toPosix } from '../project/paths.js';
import type { ScriptSet } from '../project/package/targets.js';

const HASH_LENGTH = 8;

export function importedChunks({ code }: Chunk, chunks: readonly Chunk[]): Chunk[] {
  return chunks.filter(({ fileName }) => code.includes(`./${fileName}`));
}

export function specifierBetween(importer: string, file: string): string {
  return toPosix(path.relative(path.dirname(importer), file)).replace(/^(?!\.\.\/)/, './');
}

/** The script of a chunk's entry, in the set or else in one of `others`. */
export function scriptOf({ entry }: Chunk, set: ScriptSet, others: readonly ScriptSet[]): string | undefined {
  const targets = [set, ...others.filter(({ format }) => format === set.format)].flatMap((each) => each.targets);
  return targets.find(({ source }) => source === entry?.file.fileName)?.path;
}

/**
 * The path of each chunk that a set's scripts load. An entry that the set lacks is loaded from one of `others`.
 * A name's hash covers all that the chunk reaches, and `salt`.
 */
export function placeChunks(
  chunks: readonly Chunk[],
  set: ScriptSet,
  others: readonly ScriptSet[],
  salt: string,
): Map<Chunk, string> {
  const targetOf = (chunk: Chunk): string | undefined => scriptOf(chunk, set, others);
  const imports = new Map(chunks.map((chunk) => [chunk, importedChunks(chunk, chunks)]));
  const reach = (starts: readonly Chunk[]): Chunk[] => {
    const reached = new Set(starts);
    for (const chunk of reached) imports.get(chunk)!.forEach((other) => reached.add(other));
    return [...reached];
  };
  const digest = (...parts: unknown[]): string =>
    createHash('sha256').update(JSON.stringify(parts)).digest('base64url');
  const contents = new Map(
    chunks.map((chunk) => {
      const target = targetOf(chunk);
      const place = target && toPosix(path.relative(set.folder, target));
      // In CommonJS, what stands for `import.meta` depends on the platform.
      const platform = set.format === 'cjs' && chunk.code.includes('import.meta') && set.platform;
      return [chunk, digest(chunk.code, chunk.notices, chunk.directives, place, platform)];
    }),
  );
  const hashed = (chunk: Chunk): string => {
    const hash = digest(salt, chunk.fileName, ...reach([chunk]).map((each) => contents.get(each)));
    const name = path.basename(chunk.name).replace(/[^\p{L}\p{N}._-]/gu, '_');
    return path.join(set.folder, `${name}-${hash.slice(0, HASH_LENGTH)}${set.chunkExtension}`);
  };
  const entries = chunks.filter(({ entry }) => set.targets.some(({ source }) => source === entry?.file.fileName));
  return new Map(reach(entries).map((chunk) => [chunk, targetOf(chunk) ?? hashed(chunk)]));
}

/** The chunk with each of the linker's specifiers replaced. `load` writes what stands for an `import()` of one. */
export function withSpecifiers(
  chunk: Chunk,
  specifiers: ReadonlyMap<string, string>,
  load: (quoted: string, original: string) => string,
): Chunk {
  if (![...specifiers.keys()].some((specifier) => chunk.code.includes(specifier))) return chunk;
  const text = new MagicString(chunk.code);
  const choices = [...specifiers.keys()].map((specifier) => specifier.replace(/\W/g, '\\$&')).join('|');
  const pattern = new RegExp(`\\bimport\\(\\s*["'](${choices})["']\\s*\\)|["'](${choices})["']`, 'g');
  for (const { 0: whole, 1: lazy, 2: plain, index } of chunk.code.matchAll(pattern)) {
    const quoted = JSON.stringify(specifiers.get(lazy ?? plain!));
    text.update(index, index + whole.length, lazy ? load(quoted, lazy) : quoted);
  }
  return { ...chunk, ...edited(chunk, text) };
}
