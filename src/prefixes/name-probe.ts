// A minifier that takes each chunk by itself gives one property different names in different chunks. To find that out,
// each chunk goes to the minifier with a call at its end, which is read and taken out afterwards:
//
//   __closurizeNames({ $_total: 0, $_rate: 4 })      →      __closurizeNames({t:0,r:4})
import { inputError } from '../diagnostics/diagnostic.js';

const CALLEE = '__closurizeNames';
const PROBE = new RegExp(`,\\s*${CALLEE}\\(\\s*\\{([^}]*)\\}\\s*\\)|${CALLEE}\\(\\s*\\{([^}]*)\\}\\s*\\);?`);
const WORD = /[\p{ID_Continue}$]+/gu;

export interface Probe {
  start: number;
  end: number;
  /** What the minifier called each spelling, by the spelling's index. */
  names: Map<number, string>;
}

export interface ProbedChunk {
  fileName: string;
  /** The chunks that it loads, at once or lazily. */
  imports: readonly string[];
  probe?: Probe;
}

/** The text to append to a chunk, which is empty if the chunk uses none of the spellings. */
export function probeFor(code: string, spellings: readonly string[]): string {
  const words = new Set(code.match(WORD));
  const members = spellings.flatMap((spelling, index) => (words.has(spelling) ? `${spelling}:${index}` : []));
  return members.length ? `\n;${CALLEE}({${members.join()}});` : '';
}

export function findProbe(code: string): Probe | undefined {
  const found = PROBE.exec(code);
  if (!found) return undefined;
  const members = [...(found[1] ?? found[2]!).matchAll(/([^\s,"']+)["']?\s*:([^,]+)/g)];
  const names = new Map(members.map(([, name, index]) => [Number(index), name!]));
  return { start: found.index, end: found.index + found[0].length, names };
}

/** Throws if two chunks that run together disagree on a name, or give one name to two properties. */
export function checkProbes(chunks: readonly ProbedChunk[], spellings: readonly string[]): void {
  const byName = new Map(chunks.map((chunk) => [chunk.fileName, chunk]));
  for (const first of chunks) {
    const together = new Set([first]);
    for (const { imports } of together)
      for (const name of imports) if (byName.has(name)) together.add(byName.get(name)!);
    const [names, owners] = [new Map<number, [string, string]>(), new Map<string, [number, string]>()];
    for (const { fileName, probe } of together) {
      for (const [index, name] of probe?.names ?? []) {
        const [[otherName, namedIn], [otherIndex, ownedIn]] = [names.get(index) ?? [name], owners.get(name) ?? [index]];
        if (otherName !== name) fail(`${spellings[index]} is ${otherName} in ${namedIn}, but ${name} in ${fileName}`);
        if (otherIndex !== index)
          fail(`${name} is ${spellings[otherIndex]} in ${ownedIn}, but ${spellings[index]} in ${fileName}`);
        names.set(index, [name, fileName]);
        owners.set(name, [index, fileName]);
      }
    }
  }
}

function fail(fact: string): never {
  throw inputError('mangled-apart', `the minifier named each chunk by itself: ${fact}`, {
    remedy:
      'run terser in one thread with one nameCache, as docs/plugin.md shows, or use closurize/vite or closurize/rollup',
  });
}
