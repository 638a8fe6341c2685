// From a bundler's chunks, in whatever format, to the ES modules that the analysis and the back end take.
import path from 'node:path';
import type ts from '#typescript';
import { markersWith } from '../closure/markers.js';
import type { Span } from '../diagnostics/diagnostic.js';
import { spanInText } from '../diagnostics/span.js';
import type { Mapped } from '../syntax/edits.js';
import { spanThrough } from '../link/link-error.js';
import { Tree } from '../syntax/tree.js';
import type { OwnedChunk } from '../names/dependencies/bundled.js';
import { ownerOfFile, ownersInMaps, type OwnerAt } from '../names/dependencies/owners.js';
import { Unsuitable, type Bundle, type BundleChunk } from './bundle.js';
import { inCycles } from './cycles.js';
import { withHintsCarried, importCommentsOf } from './hints.js';
import { normalise, specifiersIn } from './normalise.js';
import { openScript } from './scripts.js';
import { startingMap } from './source-maps.js';
import { strictnessOf } from './strictness.js';
import { surroundingsOf, type Surroundings } from './surroundings.js';
import { editionFor } from './target.js';

export interface Module extends Mapped, Pick<OwnedChunk, 'ownerAt' | 'hasPackages'> {
  /** The chunk's file name without its hash, so that it is the same from build to build. */
  fileName: string;
  /** Whether code outside the bundle may use its exports. */
  isEntry: boolean;
  /** Whether it imports itself, directly or not, as it loads. */
  isInCycle: boolean;
  chunk: BundleChunk;
  surroundings: Surroundings;
  /** The comments for a later bundler in `import()`, by specifier. */
  importComments: Map<string, string>;
  /** Gives the optimised module the chunk's own format again. */
  close(module: Mapped): Mapped;
}

export interface Program {
  modules: Module[];
  /** The module that an import means, or undefined if it leads out of the bundle. */
  resolve(specifier: string, importer: string): string | undefined;
  syntaxTarget: ts.ScriptTarget;
}

const AS_MODULES = 'have the bundler write ES modules, or start each file with "use strict"';

function spanInChunk({ outDir }: Bundle, chunk: BundleChunk, offset: number): Span {
  const span = spanInText(path.resolve(outDir, chunk.fileName), chunk.code, offset);
  const position = { line: span.line, column: span.column - 1 };
  return (chunk.map && spanThrough([startingMap(chunk, outDir)], position)) ?? span;
}

function parse(bundle: Bundle, chunk: BundleChunk): Tree {
  try {
    return new Tree(chunk.code);
  } catch (error) {
    if (!(error instanceof SyntaxError && 'pos' in error)) throw error;
    const reason = error.message.replace(/ \(\d+:\d+\)$/, '');
    throw new Unsuitable(`${chunk.fileName} is not standard, strict JavaScript: ${reason}`, {
      span: spanInChunk(bundle, chunk, error.pos as number),
      remedy: 'have the bundler compile that syntax, or keep its module out of the bundle',
    });
  }
}

function asModule(
  bundle: Bundle,
  chunk: BundleChunk,
  tree: Tree,
  source: Mapped,
  prefix: string,
): Mapped & Pick<Module, 'close'> {
  const normal = withHintsCarried(normalise(tree, prefix).after(source), markersWith(prefix));
  if (bundle.format === 'module') return { ...normal, close: (module) => module };
  const strictness = strictnessOf(tree);
  if ('isStrict' in strictness) return openScript(normal, bundle.format, strictness.isStrict, prefix);
  const span = spanInChunk(bundle, chunk, strictness.obstacle.start);
  throw new Unsuitable(`${chunk.fileName} ${strictness.reason}`, { span, remedy: AS_MODULES });
}

function stableNames(chunks: readonly BundleChunk[]): Map<string, string> {
  const counts = new Map<string, number>();
  return new Map(
    chunks.map(({ fileName, hash }) => {
      const name = hash ? fileName.replaceAll(hash, '[hash]') : fileName;
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      return [fileName, count > 1 ? name.replace('[hash]', `[hash${count}]`) : name];
    }),
  );
}

export function prepare(bundle: Bundle, prefix: string, withMaps: boolean): Program {
  const { chunks, publicPath } = bundle;
  const trees = chunks.map((chunk) => parse(bundle, chunk));
  const syntaxTarget = editionFor(bundle.target, trees);

  const names = stableNames(chunks);
  const fileAt = (specifier: string, importer: string): string | undefined => {
    if (publicPath && specifier.startsWith(publicPath)) return specifier.slice(publicPath.length).replace(/^\//, '');
    return /^\.\.?\//.test(specifier) ? path.posix.join(path.posix.dirname(importer), specifier) : undefined;
  };
  const imported = chunks.map(({ fileName }, at) => specifiersIn(trees[at]!).map((each) => fileAt(each, fileName)));
  // An import map, or a path that is put together at run time, leads to a chunk where the analysis cannot follow.
  const reachedUnseen = new Set(
    chunks.flatMap(({ imports }, at) => imports.filter((file) => !imported[at]!.includes(file))),
  );

  const needs = ({ fileName }: BundleChunk, tree: Tree): string[] =>
    specifiersIn(tree, 'static').flatMap((specifier) => fileAt(specifier, fileName) ?? []);
  const cyclic = inCycles(new Map(chunks.map((chunk, at) => [chunk.fileName, needs(chunk, trees[at]!)])));

  const exportsByScript = bundle.format !== 'module' && chunks.some(({ isPublic }) => isPublic);
  const modules = chunks.map((chunk, at): Module => {
    const source = { code: chunk.code, maps: withMaps ? [startingMap(chunk, bundle.outDir)] : undefined };
    const module = asModule(bundle, chunk, trees[at]!, source, prefix);
    // A script hands its exports over in ways that the judge of dependencies does not follow.
    const hasPackages =
      !exportsByScript && !!source.maps?.[0]!.sources.some((file) => file && ownerOfFile(file).package);
    let ownerAt: OwnerAt | undefined;
    return {
      ...module,
      hasPackages,
      ownerAt: (range) => (ownerAt ??= ownersInMaps(module, chunk.code))(range),
      fileName: names.get(chunk.fileName)!,
      isEntry: chunk.isPublic || reachedUnseen.has(chunk.fileName),
      isInCycle: cyclic.has(chunk.fileName),
      chunk,
      surroundings: surroundingsOf(trees[at]!, chunk.banners),
      importComments: importCommentsOf(trees[at]!),
    };
  });
  const fileNames = new Map(modules.map(({ fileName, chunk }) => [fileName, chunk.fileName]));
  return {
    modules,
    resolve: (specifier, importer) => names.get(fileAt(specifier, fileNames.get(importer)!) ?? ''),
    syntaxTarget,
  };
}
