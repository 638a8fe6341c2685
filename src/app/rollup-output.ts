// The output of Rollup, and of Rolldown, which has the same interface, as a `Bundle`, and the way back.
import path from 'node:path';
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import type { NormalizedOutputOptions, OutputBundle, OutputChunk, PluginContext, SourceMap } from 'rollup';
import { textOf, type Bundle, type BundleChunk, type Changes, type Log } from './bundle.js';
import { optimiseBundle } from './optimise-bundle.js';
import type { AppOptions } from './options.js';
import { inlineMapIn } from './source-maps.js';

/** What only the plugin can know of a build. */
export interface Setting extends Pick<
  Bundle,
  'root' | 'target' | 'isWorker' | 'dropsMaps' | 'keepsNames' | 'hasFinalHashes'
> {
  /** Where it is not the one that the output's options name. */
  format?: Bundle['format'];
  log: Log;
  /** Brings up to date the file names that the bundler holds outside the bundle. */
  onRehash?(rehash: Changes['rehash']): void;
}

const BANNERS = ['banner', 'footer', 'intro', 'outro', 'postBanner', 'postFooter'];

const chunksOf = (files: OutputBundle): OutputChunk[] => Object.values(files).filter((file) => file.type === 'chunk');

/** Until a hash is known, a placeholder of the same length stands for it. */
function hashOf({ fileName, preliminaryFileName }: OutputChunk): string | undefined {
  const placeholder = /!~\{[\w$]+\}~/.exec(preliminaryFileName);
  return placeholder ? fileName.slice(placeholder.index, placeholder.index + placeholder[0].length) : undefined;
}

function mapFileOf({ fileName, sourcemapFileName }: OutputChunk, files: OutputBundle): string | undefined {
  return [sourcemapFileName ?? '', `${fileName}.map`].find((name) => files[name]?.type === 'asset');
}

/** An entry chunk also exports what lazy chunks need of it, which matters only if its module has exports of its own. */
function isPublic(context: PluginContext, output: NormalizedOutputOptions, chunk: OutputChunk): boolean {
  if (output.preserveModules) return true;
  if (!chunk.isEntry && !chunk.isImplicitEntry) return false;
  const ownExports = chunk.facadeModuleId ? context.getModuleInfo(chunk.facadeModuleId)?.exports : undefined;
  const reexportsAll = /\bexport\s*\*/.test(context.getModuleInfo(chunk.facadeModuleId ?? '')?.code ?? '');
  return chunk.exports.length > 0 && (ownExports?.length !== 0 || reexportsAll);
}

async function bannersOf(output: NormalizedOutputOptions, chunk: OutputChunk): Promise<string> {
  const banners = BANNERS.map((key) => (output as unknown as Record<string, unknown>)[key]);
  return (await Promise.all(banners.map((each) => (typeof each === 'function' ? each(chunk) : each)))).join('\n');
}

async function readBundle(
  context: PluginContext,
  output: NormalizedOutputOptions,
  files: OutputBundle,
  { root, format, target, isWorker, dropsMaps, keepsNames, hasFinalHashes }: Setting,
): Promise<Bundle> {
  const assets = new Map(
    Object.values(files).flatMap((file) => (file.type === 'asset' ? [[file.fileName, file.source]] : [])),
  );
  const readChunk = async (chunk: OutputChunk): Promise<BundleChunk> => {
    const mapFileName = mapFileOf(chunk, files);
    const map = mapFileName
      ? JSON.parse(textOf(assets.get(mapFileName)!))
      : dropsMaps && chunk.map
        ? { ...chunk.map }
        : inlineMapIn(chunk.code);
    assets.delete(mapFileName ?? '');
    return {
      fileName: chunk.fileName,
      code: chunk.code,
      hash: hashOf(chunk),
      isPublic: isPublic(context, output, chunk),
      imports: [...chunk.imports, ...chunk.dynamicImports],
      map,
      mapFileName,
      banners: await bannersOf(output, chunk),
    };
  };
  // A plugin may emit a chunk of another kind, such as a stylesheet, or one that it has built by itself.
  const isPrebuilt = ({ moduleIds, imports }: OutputChunk): boolean => !moduleIds.length && !imports.length;
  const scripts = chunksOf(files).filter((chunk) => !/\.(css|html|json)$/.test(chunk.fileName) && !isPrebuilt(chunk));
  return {
    root,
    outDir: path.resolve(output.dir ?? path.dirname(output.file ?? '.')),
    format: format ?? (output.format === 'es' ? 'module' : output.format === 'cjs' ? 'commonjs' : 'script'),
    target,
    chunks: await Promise.all(scripts.map(readChunk)),
    assets,
    isWorker,
    dropsMaps,
    keepsNames,
    hasFinalHashes,
    hashCharacters: output.hashCharacters ?? 'base64',
  };
}

function asRollupMap(map: EncodedSourceMap): SourceMap {
  const toString = (): string => JSON.stringify(map);
  const toUrl = (): string =>
    `data:application/json;charset=utf-8;base64,${Buffer.from(toString()).toString('base64')}`;
  return Object.assign(Object.create({ toString, toUrl }), map);
}

function applyChanges(files: OutputBundle, { chunks, assets, rehash }: Changes, isRolldown: boolean): void {
  const sources = new Map(assets);
  for (const chunk of chunksOf(files)) {
    const { code, map } = chunks.get(chunk.fileName) ?? { code: rehash(chunk.code) };
    const mapFileName = mapFileOf(chunk, files);
    if (map && mapFileName) sources.set(mapFileName, JSON.stringify(map));
    Object.assign(chunk, {
      code,
      imports: chunk.imports.map(rehash),
      dynamicImports: chunk.dynamicImports.map(rehash),
    });
    if (map && chunk.map) chunk.map = asRollupMap(map);
    if (isRolldown) continue;
    const bindings = Object.entries(chunk.importedBindings).map(([file, names]) => [rehash(file), names]);
    chunk.importedBindings = Object.fromEntries(bindings);
    chunk.referencedFiles = chunk.referencedFiles.map(rehash);
    chunk.implicitlyLoadedBefore = chunk.implicitlyLoadedBefore.map(rehash);
    chunk.sourcemapFileName &&= rehash(chunk.sourcemapFileName);
  }
  for (const [fileName, file] of Object.entries(files)) {
    if (file.type === 'asset' && sources.has(fileName)) file.source = sources.get(fileName)!;
    const newName = rehash(file.fileName);
    if (newName === file.fileName) continue;
    file.fileName = newName;
    // Rolldown files it under the new name by itself, and refuses an assignment.
    if (isRolldown) continue;
    delete files[fileName];
    files[newName] = file;
  }
}

function dropMaps(files: OutputBundle): void {
  for (const chunk of chunksOf(files)) {
    const mapFile = mapFileOf(chunk, files);
    if (mapFile) delete files[mapFile];
    chunk.map = null;
  }
}

/** The work of a `generateBundle` hook. */
export async function optimiseOutput(
  context: PluginContext,
  output: NormalizedOutputOptions,
  files: OutputBundle,
  options: AppOptions,
  setting: Setting,
): Promise<void> {
  const bundle = await readBundle(context, output, files, setting);
  if (setting.dropsMaps) dropMaps(files);
  const changes = await optimiseBundle(bundle, options, setting.log);
  if (!changes) return;
  applyChanges(files, changes, 'rolldownVersion' in context.meta);
  setting.onRehash?.(changes.rehash);
}
