import path from 'node:path';
import { fileURLToPath } from 'node:url';
import remapping from '@jridgewell/remapping';
import type { EncodedSourceMap, SourceMapInput } from '@jridgewell/trace-mapping';
import { composed } from '../output/source-map.js';
import type { BundleChunk } from './bundle.js';

const INLINE_MAP = /^(\/\/# sourceMappingURL=data:application\/json;[^,\n]*,)([\w+/=]*)$(?!\s*[^\s/])/m;

export function inlineMapIn(code: string): EncodedSourceMap | undefined {
  const [, , data] = INLINE_MAP.exec(code) ?? [];
  return data ? JSON.parse(Buffer.from(data, 'base64').toString()) : undefined;
}

export function withInlineMap(code: string, map: EncodedSourceMap): string {
  return code.replace(INLINE_MAP, (_, start) => start + Buffer.from(JSON.stringify(map)).toString('base64'));
}

/** The bundler's map with absolute paths, as messages need them. Without one, the chunk stands for itself. */
export function startingMap({ map, fileName, mapFileName }: BundleChunk, outDir: string): EncodedSourceMap {
  if (!map) return { version: 3, names: [], sources: [], mappings: '' };
  const folder = path.dirname(path.resolve(outDir, mapFileName ?? fileName));
  const absolute = (source: string): string =>
    source.startsWith('file:') ? fileURLToPath(source) : path.resolve(folder, source);
  return { ...map, sourceRoot: undefined, sources: map.sources.map((source) => source && absolute(source)) };
}

/** The bundler's map, continued through our steps. `maps` ends with the starting map. */
export function finalMap(
  original: EncodedSourceMap,
  maps: SourceMapInput[],
  linesAbove: number,
  prefix: string,
): EncodedSourceMap {
  const ours = { ...composed(maps.slice(0, -1)), sources: ['chunk'] };
  const whole = remapping([ours, { ...original, sourceRoot: undefined }] as never, () => null);
  const { ignoreList, x_google_ignoreList } = original as EncodedSourceMap & { x_google_ignoreList?: number[] };
  return {
    ...original,
    sources: whole.sources,
    sourcesContent: original.sourcesContent && whole.sourcesContent,
    // Where the bundler's map has no name, one of ours shows through, and a placeholder starts with the true name.
    names: whole.names.map((name) => name.split(prefix)[0]!),
    mappings: ';'.repeat(linesAbove) + whole.mappings,
    ...(ignoreList && { ignoreList: whole.ignoreList }),
    ...(x_google_ignoreList && { x_google_ignoreList: whole.ignoreList }),
  };
}
