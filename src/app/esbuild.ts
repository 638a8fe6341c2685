import path from 'node:path';
import type { BuildOptions, BuildResult, PartialMessage, Plugin, PluginBuild } from 'esbuild';
import picomatch from 'picomatch';
import { forHost } from '../diagnostics/for-host.js';
import { toPosix } from '../project/paths.js';
import { rootOf, Writer } from './esbuild-writer.js';
import { checkOptions, type AppOptions } from './options.js';

export type { AppOptions };

/** A test for the entry points that the user gave. If one cannot be found, any file may be one. */
async function entryPointTest(build: PluginBuild, root: string): Promise<(file: string) => boolean> {
  const given = Object.values(build.initialOptions.entryPoints ?? []) as (string | { in: string })[];
  const tests = given.map(async (entry) => {
    const specifier = typeof entry === 'string' ? entry : entry.in;
    if (specifier.includes('*'))
      return (file: string) => picomatch.isMatch(toPosix(file), toPosix(path.resolve(root, specifier)), { dot: true });
    const found = await build.resolve(path.resolve(root, specifier), { kind: 'entry-point', resolveDir: root });
    return (file: string) => found.errors.length > 0 || found.namespace !== 'file' || file === found.path;
  });
  const all = await Promise.all(tests);
  return (file) => all.some((test) => test(file));
}

function dropMaps(result: BuildResult): void {
  result.outputFiles = result.outputFiles!.filter((file) => !file.path.endsWith('.map'));
  for (const file of Object.keys(result.metafile!.outputs))
    if (file.endsWith('.map')) delete result.metafile!.outputs[file];
}

const printsInfo = ({ logLevel }: BuildOptions): boolean =>
  logLevel !== 'silent' && logLevel !== 'error' && logLevel !== 'warning';

function setUp(build: PluginBuild, appOptions: AppOptions): void {
  const options = build.initialOptions;
  const root = rootOf(options);
  const writer = options.write === false ? undefined : new Writer(options);
  Object.assign(options, { write: false, metafile: true }, appOptions.keepNames && { keepNames: true });
  const dropsMaps = !!appOptions.explain && !options.sourcemap && !!(options.outdir ?? options.outfile);
  if (dropsMaps) options.sourcemap = 'external';

  let isEntryPoint: (file: string) => boolean;
  build.onStart(async () => void (isEntryPoint = await entryPointTest(build, root)));
  build.onEnd(async (result) => {
    const warnings: PartialMessage[] = [];
    try {
      if (result.errors.length) return writer?.clear();
      writer?.spareInputs(result);
      const { applyChanges, readBundle } = await import('./esbuild-output.js');
      const { optimiseBundle } = await import('./optimise-bundle.js');
      const bundle = readBundle({ options, files: result.outputFiles!, metafile: result.metafile!, isEntryPoint });
      if (dropsMaps) dropMaps(result);
      const info = (text: string): void => void (printsInfo(options) && console.error(`closurize: ${text}`));
      const changes = await optimiseBundle(bundle, appOptions, {
        info,
        progress: info,
        warn: (text) => void warnings.push({ text }),
      });
      if (changes) applyChanges(result, options, changes);
      writer?.write(result);
      return { warnings };
    } catch (error) {
      return { warnings, errors: [{ text: forHost(error, root).message, detail: error }] };
    } finally {
      if (writer) result.outputFiles = undefined;
    }
  });
}

/** Optimises all the scripts that esbuild makes, as one program. List it before any plugin that reads the output. */
export default function closurize(options: AppOptions = {}): Plugin {
  checkOptions(options);
  return { name: 'closurize', setup: (build) => setUp(build, options) };
}
