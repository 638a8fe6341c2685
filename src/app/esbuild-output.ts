// esbuild's result as a `Bundle`, and the way back.
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { BuildOptions, BuildResult, Metafile, OutputFile } from 'esbuild';
import { toPosix } from '../project/paths.js';
import type { Bundle, BundleChunk, Changes, Target } from './bundle.js';
import { rootOf } from './esbuild-writer.js';
import { inlineMapIn } from './source-maps.js';

export interface Output {
  options: BuildOptions;
  target: Target;
  files: OutputFile[];
  metafile: Metafile;
  /** Whether an absolute path is one of the entry points that the user gave. */
  isEntryPoint(file: string): boolean;
}

function outDirOf(options: BuildOptions): string {
  return path.resolve(rootOf(options), options.outdir ?? path.dirname(options.outfile ?? '.'));
}

function formatOf({ format, bundle, platform = 'browser' }: BuildOptions, { outputs }: Metafile): Bundle['format'] {
  const formats = { esm: 'module', cjs: 'commonjs', iife: 'script' } as const;
  const defaults = { neutral: 'esm', node: 'cjs', browser: 'iife' } as const;
  if (format || bundle) return formats[format ?? defaults[platform]];
  // Files that are only transformed stay in the format that they had.
  const isModule = Object.values(outputs).some(
    ({ exports, imports }) => exports?.length || imports.some(({ kind }) => kind === 'import-statement'),
  );
  return isModule ? 'module' : 'script';
}

function hashIn(fileName: string, template: string): string | undefined {
  const parts = template.replace(/^\.\//, '').split(/(\[dir\]\/|\[\w+\])/);
  const pattern = parts.map((part, at) =>
    at % 2 ? (part === '[hash]' ? '([A-Z2-7]{8})' : '.*') : part.replace(/[^\w/]/g, '\\$&'),
  );
  return new RegExp(`${pattern.join('')}\\.[^/]+$`).exec(fileName)?.[1];
}

export function readBundle({ options, target, files, metafile, isEntryPoint }: Output): Bundle {
  const [root, outDir] = [rootOf(options), outDirOf(options)];
  const nameOf = (file: string): string => toPosix(path.relative(outDir, path.resolve(root, file)));
  const assets = new Map(files.map((file) => [nameOf(file.path), file.contents]));
  const take = (fileName: string): string | undefined => {
    const contents = assets.get(fileName);
    assets.delete(fileName);
    return contents && Buffer.from(contents).toString();
  };
  const outputs = Object.entries(metafile.outputs);
  const lazy = new Set(
    outputs.flatMap(([, { imports }]) => imports.flatMap((each) => (each.kind === 'dynamic-import' ? each.path : []))),
  );

  // Only scripts have a list of exports. A copied file that ends in .js has one too, but holds its input whole.
  const isCopy = ({ inputs, entryPoint, bytes }: Metafile['outputs'][string]): boolean =>
    !entryPoint &&
    Object.values(inputs).length === 1 &&
    Object.entries(inputs).every(
      ([input, { bytesInOutput }]) => bytesInOutput === bytes && metafile.inputs[input]?.bytes === bytes,
    );
  const extension = options.outExtension?.['.js'] ?? '.js';
  const scripts = outputs.filter(
    ([file, output]) =>
      output.exports && !isCopy(output) && (file.endsWith(extension) || nameOf(file) === nameOf(options.outfile ?? '')),
  );
  const chunks = scripts.map(([file, { entryPoint, imports, exports }]): BundleChunk => {
    const fileName = nameOf(file);
    // Without an output path, the one script is called <stdout>.
    const code = take(fileName) ?? take(nameOf('<stdout>'))!;
    const mapText = take(`${fileName}.map`);
    // A module that is imported lazily counts as an entry point too.
    const isEntry = !!entryPoint && (!lazy.has(file) || isEntryPoint(path.resolve(root, entryPoint)));
    return {
      fileName,
      code,
      hash: hashIn(fileName, isEntry ? (options.entryNames ?? '') : (options.chunkNames ?? '[name]-[hash]')),
      isPublic: isEntry && (exports.length > 0 || /\bexport\s*\*/.test(code)),
      imports: imports.filter(({ external }) => !external).map((each) => nameOf(each.path)),
      map: mapText ? JSON.parse(mapText) : inlineMapIn(code),
      mapFileName: mapText && `${fileName}.map`,
      banners: `${options.banner?.js ?? ''}\n${options.footer?.js ?? ''}`,
    };
  });
  return {
    root,
    outDir,
    format: formatOf(options, metafile),
    target,
    chunks,
    assets,
    keepsNames: !!options.keepNames,
    hashCharacters: 'base32',
    publicPath: options.publicPath,
  };
}

function outputFile(file: string, text: string): OutputFile {
  const hash = createHash('sha256').update(text).digest('base64').slice(0, 11);
  return { path: file, contents: new TextEncoder().encode(text), hash, text };
}

export function applyChanges(result: BuildResult, options: BuildOptions, { chunks, assets, rehash }: Changes): void {
  const [root, outDir] = [rootOf(options), outDirOf(options)];
  const texts = new Map(assets);
  for (const [fileName, { code, map }] of chunks) {
    texts.set(fileName, code);
    if (map) texts.set(`${fileName}.map`, JSON.stringify(map));
  }
  const sizes = new Map<string, number>();
  result.outputFiles = result.outputFiles!.map((file) => {
    if (file.path === '<stdout>') return outputFile(file.path, [...chunks.values()][0]!.code);
    const fileName = toPosix(path.relative(outDir, file.path));
    const newPath = path.join(outDir, rehash(fileName));
    const changed = texts.has(fileName)
      ? outputFile(newPath, texts.get(fileName)!)
      : Object.assign(file, { path: newPath });
    sizes.set(newPath, changed.contents.length);
    return changed;
  });
  const outputs: Metafile['outputs'] = JSON.parse(rehash(JSON.stringify(result.metafile!.outputs)));
  for (const [file, output] of Object.entries(outputs))
    output.bytes = sizes.get(path.resolve(root, file)) ?? output.bytes;
  result.metafile!.outputs = outputs;
}
