// The files that a source map names. A bundled script with a map of its own stands for the files behind it.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { FlattenMap, sourceContentFor, traceSegment, type TraceMap } from '@jridgewell/trace-mapping';
import { isFile, toPosix } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';

export interface MapSource {
  file: string;
  text: string;
  lines: string[];
}

/** Lines and columns count from 0. */
export type Origin = [source: MapSource, line: number, column: number];

function mapSource(file: string, text: string): MapSource {
  return { file, text, lines: text.split('\n') };
}

/** A map that is missing or damaged is passed over: the script itself is then the source. */
function mapOf({ file, text }: MapSource): TraceMap | undefined {
  const url = /\/\/[#@] sourceMappingURL=(\S+)\s*$/.exec(text.slice(text.lastIndexOf('sourceMappingURL=') - 4))?.[1];
  if (!url || !/\.[cm]?jsx?$/.test(file)) return undefined;
  try {
    const [, isBase64, data] = /^data:[^,]*?(;base64)?,(.*)$/.exec(url) ?? [];
    const location = new URL(data === undefined ? url : '', pathToFileURL(file));
    const inline = data && (isBase64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data));
    const map = new FlattenMap(inline ?? readText(fileURLToPath(location)), location.href);
    traceSegment(map, 0, 0);
    return map;
  } catch {
    return undefined;
  }
}

function sourcesOf(map: TraceMap, script: string): (MapSource | undefined)[] {
  return map.resolvedSources.map((url) => {
    const isLocal = url.startsWith('file:///') && !/%(2f|5c|(?![0-7][\da-f]|[c-f][\da-f]%|[89ab][\da-f]))/i.test(url);
    // Bundlers write names such as `webpack://name/./src/a.js`, which are placed beside the script.
    const file = isLocal ? fileURLToPath(url) : path.join(path.dirname(script), url.replace(/^\w+:\/*/, ''));
    const text = sourceContentFor(map, url) ?? (isLocal && isFile(file) ? fs.readFileSync(file, 'utf8') : undefined);
    return text === undefined ? undefined : mapSource(file, text);
  });
}

/** Leads positions in a linked file to where they were written. A file that the linker made up has none. */
export function originsIn(project: Project, file: string): ((line: number, column: number) => Origin) | undefined {
  const text = project.program.getSourceFile(toPosix(file))?.text ?? (isFile(file) ? readText(file) : undefined);
  if (text === undefined) return undefined;
  const own = mapSource(file, text);
  const map = mapOf(own);
  const earlier = map ? sourcesOf(map, file) : [];
  return (line, column) => {
    const [, index, earlierLine, earlierColumn] = (map && traceSegment(map, line, column)) ?? [];
    const source = earlier[index ?? -1];
    return source ? [source, earlierLine!, earlierColumn!] : [own, line, column];
  };
}
