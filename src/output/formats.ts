// From optimised chunks to the finished scripts of one set.
import { join } from 'node:path';
import MagicString from 'magic-string';
import type { InteropType } from 'rollup';
import { edited } from '../syntax/edits.js';
import type { Chunk } from '../link/link.js';
import type { ScriptSet } from '../project/package/targets.js';
import { placeAssets } from './assets.js';
import { importedChunks, placeChunks, scriptOf, specifierBetween, withSpecifiers } from './chunk-paths.js';
import { convert, isOneValue, unsupported, type Conversion, type Converted } from './convert.js';
import { withEntryFacts } from './entry-facts.js';
import { finish } from './finish.js';
import { restoreDirectives } from './function-directives.js';
import { withNodeGlobals } from './node-globals.js';
import { unshadowImports } from './variable-names.js';

/** A finished file, still without its notices. */
export interface Script extends Converted {
  /** An absolute path. */
  path: string;
  /** The chunk whose exports it has. */
  root: Chunk;
}

export interface Formatted {
  scripts: Script[];
  /** The place of each asset's copy, by its original. */
  assets: Map<string, string>;
}

/** Only a script's declared globals may reach the page, and not the variables that the compilers made. */
function enclosed(chunk: Chunk): Converted {
  const text = new MagicString(chunk.code).prepend('(()=>{"use strict";').append('\n})();');
  return { ...edited(chunk, text), chunks: [chunk] };
}

async function finished(
  { project, set, markers }: Conversion,
  script: Converted,
  root: Chunk,
  path: string,
): Promise<Script> {
  const isPageScript = set.format === 'iife' || set.format === 'umd' || root.globals !== undefined;
  const minified = await finish(project, script, isPageScript ? 'iife' : (set.format as 'esm' | 'cjs'), markers);
  const keepsMinifiersNames = project.options.level === 'simple' && set.format === 'esm';
  return { ...script, ...(keepsMinifiersNames ? unshadowImports(minified) : minified), root, path };
}

/** An IIFE or a UMD script holds all that its entry imports. */
async function asWholeScripts(conversion: Conversion, optimised: Chunk[]): Promise<Formatted> {
  const scripts = conversion.set.targets.map(async ({ source, path }) => {
    const chunks = optimised.map((chunk) => prepared(conversion, chunk, path));
    const root = chunks.find(({ entry }) => entry?.file.fileName === source)!;
    const script = await convert(conversion, root, chunks);
    if (script.chunks.some(({ assets }) => assets.size > 0)) throw unsupported(conversion, 'an import of an asset');
    return finished(conversion, script, root, path);
  });
  return { scripts: await Promise.all(scripts), assets: new Map() };
}

/** Each chunk is a file, so that they run in the order that the linker gave them. */
async function asModules(conversion: Conversion, chunks: Chunk[], others: readonly ScriptSet[]): Promise<Formatted> {
  const { project, set } = conversion;
  const { level, sourcemap, banner } = project.options;
  const salt = [level, sourcemap, project.syntaxTarget, set.format].join() + (banner ?? '');
  const places = placeChunks(chunks, set, others, salt);
  const imported = [...places.keys()].flatMap((chunk) => [...chunk.assets.values()].map(({ file }) => file));
  const allAssets = chunks.flatMap((chunk) => [...chunk.assets.values()].map(({ file }) => file));
  const assets = imported.length > 0 ? placeAssets(project, allAssets, set.folder) : new Map<string, string>();
  const isOthers = (path: string): boolean =>
    !set.targets.some((target) => target.path === path) &&
    others.some(({ targets }) => targets.some((target) => target.path === path));

  const write = async (chunk: Chunk, path: string): Promise<Script> => {
    const loaded = new Map(importedChunks(chunk, chunks).map((other) => [`./${other.fileName}`, other]));
    const specifiers = new Map([
      ...[...loaded].map(([id, other]) => [id, specifierBetween(path, places.get(other)!)] as const),
      ...[...chunk.assets].map(
        ([id, { file, query }]) => [id, specifierBetween(path, assets.get(file)!) + query] as const,
      ),
    ]);
    const placed = withSpecifiers(chunk, specifiers, (quoted, id) => {
      if (set.format === 'esm' || !loaded.has(id)) return `import(${quoted})`;
      const module = isOneValue(loaded.get(id)!) ? `({default:require(${quoted})})` : `require(${quoted})`;
      return `Promise.resolve().then(()=>${module})`;
    });
    if (chunk.globals !== undefined && loaded.size === 0) return finished(conversion, enclosed(placed), chunk, path);
    if (set.format === 'esm')
      return finished(conversion, { ...placed, chunks: [chunk] }, { ...chunk, globals: undefined }, path);
    const interop = [...loaded].map(([id, other]): [string, InteropType] => [
      specifiers.get(id)!,
      isOneValue(other) ? 'default' : 'esModule',
    ]);
    return finished(conversion, await convert(conversion, placed, [], new Map(interop)), chunk, path);
  };
  const own = [...places].filter(([, path]) => !isOthers(path));
  return { scripts: await Promise.all(own.map(([chunk, path]) => write(chunk, path))), assets };
}

/** A chunk with all that depends on the script that holds it. */
function prepared(conversion: Conversion, chunk: Chunk, script: string): Chunk {
  const { set, markers } = conversion;
  const restored = withEntryFacts(conversion, restoreDirectives(chunk, markers), script);
  const needsGlobals = set.format === 'esm' && set.platform === 'node' && chunk.globals === undefined;
  return { ...chunk, ...(needsGlobals ? withNodeGlobals(restored, markers) : restored) };
}

/** Converts ES module chunks to a set's format, and minifies them. `others` are the sets made from the same chunks. */
export function toFormat(conversion: Conversion, chunks: Chunk[], others: readonly ScriptSet[]): Promise<Formatted> {
  const { set } = conversion;
  if (set.format === 'iife' || set.format === 'umd') return asWholeScripts(conversion, chunks);
  const placeOf = (chunk: Chunk): string => scriptOf(chunk, set, others) ?? join(set.folder, chunk.fileName);
  return asModules(
    conversion,
    chunks.map((chunk) => prepared(conversion, chunk, placeOf(chunk))),
    others,
  );
}
