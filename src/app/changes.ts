// From optimised modules to the files of a bundle.
import type { Markers } from '../closure/markers.js';
import { finish } from '../output/finish.js';
import { textOf, type Bundle, type BundleChunk, type Changes } from './bundle.js';
import { releaseVariables } from './cycles.js';
import { integrityChanges, rehasher, replacer } from './hashes.js';
import type { Module, Program } from './prepare.js';
import { exportsHint } from './scripts.js';
import { finalMap, withInlineMap } from './source-maps.js';

const FORMATS = { module: 'esm', commonjs: 'cjs', script: 'iife' } as const;

/** The chunk with its new code and map. It still has its old hash, as have the chunks that it names. */
export async function finishChunk(
  { format }: Bundle,
  { syntaxTarget }: Program,
  module: Module,
  markers: Markers,
): Promise<BundleChunk> {
  const { chunk, surroundings } = module;
  // A classic script is decoded in the encoding of its page, so one that was all ASCII stays so.
  const asciiOnly = format === 'script' && !/[^\0-\x7f]/.test(chunk.code);
  const settings = { syntaxTarget, asciiOnly, options: { level: 'advanced' } } as const;
  const released = module.isInCycle ? releaseVariables(module, markers.prefix) : module;
  const { code, maps } = await finish(settings, module.close(released), FORMATS[format], markers);
  const hint = format === 'commonjs' ? await exportsHint(chunk.code, code) : '';
  const map = chunk.map && finalMap(chunk.map, maps!, surroundings.above.split('\n').length - 1, markers.prefix);
  const below = map ? withInlineMap(surroundings.below, map) : surroundings.below;
  return { ...chunk, code: `${surroundings.above}${code.trimEnd()}\n${hint}${below}`, map };
}

/** Text that can name a chunk, such as a page or a manifest, as opposed to an image or a font. */
function isText(content: string | Uint8Array): boolean {
  return typeof content === 'string' || Buffer.from(textOf(content)).equals(content);
}

export function changesFor(bundle: Bundle, finished: readonly BundleChunk[]): Changes {
  const rehash = rehasher(bundle.hasFinalHashes ? [] : finished, bundle.hashCharacters);
  const chunks: Changes['chunks'] = new Map(
    finished.map(({ fileName, code, map }) => [
      fileName,
      { code: rehash(code), map: map && { ...map, file: map.file && rehash(map.file) } },
    ]),
  );
  const integrities = bundle.chunks.flatMap(({ fileName, code }) => integrityChanges(code, chunks.get(fileName)!.code));
  const reseal = replacer(new Map(integrities));
  const assets: Changes['assets'] = new Map();
  for (const [fileName, content] of bundle.assets) {
    if (!isText(content)) continue;
    const text = reseal(rehash(textOf(content)));
    if (text !== textOf(content)) assets.set(fileName, text);
  }
  return { chunks, assets, rehash };
}
