import path from 'node:path';
import remapping, { type SourceMap } from '@jridgewell/remapping';
import {
  decodedMappings,
  encodedMappings,
  TraceMap,
  type SourceMapInput,
  type SourceMapSegment,
} from '@jridgewell/trace-mapping';
import { isInNodeModules } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { originsIn, type MapSource } from './map-sources.js';

const IDENTIFIER = /#?[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;
const KEYWORDS = new Set(
  'as async await break case catch class const continue default delete do else enum export false finally for function get if import in instanceof let namespace new null of private protected public readonly return set static super switch this throw true try typeof var void while yield'.split(
    ' ',
  ),
);

/** One map from a chain of maps, newest first, of which only the last has several sources. */
export function composed(maps: SourceMapInput[]): SourceMap {
  const single = maps.map((map, at) => (at < maps.length - 1 ? { ...(map as object), sources: ['input'] } : map));
  return remapping(single as never, () => null, { excludeContent: true });
}

function identifierAt(line: string | undefined, column: number): string | undefined {
  IDENTIFIER.lastIndex = column;
  const name = IDENTIFIER.exec(line ?? '')?.[0];
  return name !== undefined && !KEYWORDS.has(name) ? name : undefined;
}

/** Sources are URLs, in which `#`, `?`, `%` and spaces mean something else than in a path. */
function urlBetween(script: string, source: string): string {
  const encode = (segment: string): string => encodeURI(segment).replace(/[#?:]/g, encodeURIComponent);
  return path.relative(path.dirname(script), source).split(path.sep).map(encode).join('/');
}

/**
 * The map file for `code`, which stands below `linesAbove` lines of notices. Names are read from the sources,
 * because TypeScript's maps carry none and later ones carry placeholders.
 */
export function printSourceMap(
  project: Project,
  file: string,
  code: string,
  maps: SourceMapInput[],
  linesAbove: number,
): string {
  const map = new TraceMap(composed(maps) as SourceMapInput);
  const origins = map.sources.map((source) => originsIn(project, path.resolve(source ?? '')));
  const sources = new Map<string, MapSource & { index: number }>();
  const outputLines = code.split('\n');
  const names = new Map<string, number>();

  const mappings = decodedMappings(map).map((segments, line) =>
    segments.map((segment): SourceMapSegment => {
      const [column] = segment;
      const origin = segment.length === 1 ? undefined : origins[segment[1]]?.(segment[2], segment[3]);
      if (!origin) return [column];
      const [source, sourceLine, sourceColumn] = origin;
      if (!sources.has(source.file)) sources.set(source.file, { ...source, index: sources.size });
      const position = [column, sources.get(source.file)!.index, sourceLine, sourceColumn] as const;
      const name = identifierAt(outputLines[line], column) && identifierAt(source.lines[sourceLine], sourceColumn);
      if (!name) return [...position];
      if (!names.has(name)) names.set(name, names.size);
      return [...position, names.get(name)!];
    }),
  );
  const fields = {
    version: 3 as const,
    file: path.basename(file),
    sources: [...sources.keys()].map((source) => urlBetween(file, source)),
    sourcesContent: [...sources.values()].map(({ text }) => text),
    ignoreList: [...sources.values()]
      .filter((source) => isInNodeModules(path.sep + path.relative(project.manifest.root, source.file)))
      .map(({ index }) => index),
    names: [...names.keys()],
  };
  return JSON.stringify({
    ...fields,
    mappings: ';'.repeat(linesAbove) + encodedMappings(new TraceMap({ ...fields, mappings })),
  });
}
