import fs from 'node:fs';
import path from 'node:path';
import remapping, { type SourceMap } from '@jridgewell/remapping';
import {
  decodedMappings,
  encodedMappings,
  TraceMap,
  type SourceMapInput,
  type SourceMapSegment,
} from '@jridgewell/trace-mapping';
import { toPosix } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';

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

function textOf(project: Project, file: string): string | null {
  return (
    project.program.getSourceFile(file)?.text ?? (!file.includes('\0') && fs.existsSync(file) ? readText(file) : null)
  );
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
  const files = map.sources.map((source) => path.resolve(source ?? ''));
  const texts = files.map((source) => textOf(project, toPosix(source)));
  const real = files.flatMap((_, at) => (texts[at] === null ? [] : at));
  const indexOf = new Map(real.map((old, at) => [old, at]));
  const sourceLines = texts.map((text) => text?.split('\n'));
  const outputLines = code.split('\n');
  const names = new Map<string, number>();

  const mappings = decodedMappings(map).map((segments, line) =>
    segments.map((segment): SourceMapSegment => {
      if (segment.length === 1 || !indexOf.has(segment[1])) return [segment[0]];
      const [column, source, sourceLine, sourceColumn] = segment;
      const position = [column, indexOf.get(source)!, sourceLine, sourceColumn] as const;
      const name =
        identifierAt(outputLines[line], column) && identifierAt(sourceLines[source]![sourceLine], sourceColumn);
      if (!name) return [...position];
      if (!names.has(name)) names.set(name, names.size);
      return [...position, names.get(name)!];
    }),
  );
  const sources = real.map((at) => toPosix(path.relative(path.dirname(file), files[at]!)));
  const fields = {
    version: 3 as const,
    file: path.basename(file),
    sources,
    sourcesContent: real.map((at) => texts[at]!),
    names: [...names.keys()],
  };
  return JSON.stringify({
    ...fields,
    mappings: ';'.repeat(linesAbove) + encodedMappings(new TraceMap({ ...fields, mappings })),
  });
}
