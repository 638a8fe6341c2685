// From optimised modules to the files of a bundle.
import type { Markers } from '../closure/markers.js';
import { finish } from '../output/finish.js';
import { restoreDirectives } from '../output/function-directives.js';
import { textOf, type Bundle, type BundleChunk, type Changes } from './bundle.js';
import { releaseVariables } from './cycles.js';
import { debugIdOf, integrityChanges, rehasher, replacer } from './hashes.js';
import { withImportComments } from './hints.js';
import type { Module, Program } from './prepare.js';
import { lostExports } from './scripts.js';
import { finalMap, withInlineMap } from './source-maps.js';

const FORMATS = { module: 'esm', commonjs: 'cjs', script: 'iife' } as const;

/** The chunk with its new code and map. It still has its old hashes, debug id and inline map. */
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
  const minified = await finish(settings, module.close(restoreDirectives(released, markers)), FORMATS[format], markers);
  const { code, maps } = withImportComments(minified, module.importComments);
  const hint = format === 'commonjs' ? await lostExports(chunk.code, code) : '';
  const map = maps && chunk.map && finalMap(chunk.map, maps, surroundings.above.split('\n').length - 1, markers.prefix);
  return { ...chunk, code: `${surroundings.above}${code.trimEnd()}\n${hint}${surroundings.below}`, map };
}

/** Text that can name a chunk, such as a page or a manifest, as opposed to an image or a font. */
function isText(content: string | Uint8Array): boolean {
  return typeof content === 'string' || Buffer.from(textOf(content)).equals(content);
}

const DEBUG_ID = /^\/\/# debugId=([\w-]+)$(?!\s*[^\s/])/m;
const NO_ID = '00000000-0000-0000-0000-000000000000';

/** A debug id is made from the final bytes, so it must have no part in a hash. */
function withoutDebugId(chunk: BundleChunk): BundleChunk {
  const id = DEBUG_ID.exec(chunk.code)?.[1];
  return id ? { ...chunk, code: chunk.code.replaceAll(id, NO_ID) } : chunk;
}

function sealed(chunk: BundleChunk, rehash: Changes['rehash']): Pick<BundleChunk, 'code' | 'map'> {
  const id = DEBUG_ID.exec(chunk.code)?.[1];
  const debugId = id && debugIdOf(rehash(withoutDebugId(chunk).code));
  const code = rehash(debugId ? chunk.code.replaceAll(id, debugId) : chunk.code);
  const file = chunk.map?.file && rehash(chunk.map.file);
  const map = chunk.map && { ...chunk.map, file, ...(debugId && { debugId }) };
  return { code: map ? withInlineMap(code, map) : code, map };
}

export function changesFor(bundle: Bundle, finished: readonly BundleChunk[]): Changes {
  const rehash = rehasher(bundle.hasFinalHashes ? [] : finished.map(withoutDebugId), bundle.hashCharacters);
  const chunks: Changes['chunks'] = new Map(finished.map((chunk) => [chunk.fileName, sealed(chunk, rehash)]));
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
