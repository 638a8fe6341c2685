import path from 'node:path';
import type { BuildOptions, BuildResult, PartialMessage, Plugin, PluginBuild } from 'esbuild';
import picomatch from 'picomatch';
import { forHost } from '../diagnostics/for-host.js';
import { toPosix } from '../project/paths.js';
import { Unsuitable, type Target } from './bundle.js';
import { rootOf, Writer } from './esbuild-writer.js';
import { checkOptions, type AppOptions } from './options.js';

export type { AppOptions };

const NAME = 'closurize';

/** A test for the entry points that the user gave. If one cannot be found, any file may be one. */
async function entryPointTest(build: PluginBuild, root: string): Promise<(file: string) => boolean> {
  const given = Object.values(build.initialOptions.entryPoints ?? []) as (string | { in: string })[];
  const tests = given.map(async (entry) => {
    const specifier = typeof entry === 'string' ? entry : entry.in;
    if (specifier.includes('*'))
      return (file: string) =>
        picomatch.isMatch(
          toPosix(path.relative(root, file)),
          toPosix(path.relative(root, path.resolve(root, specifier))),
          { dot: true },
        );
    const found = await build.resolve(path.resolve(root, specifier), { kind: 'entry-point', resolveDir: root });
    return (file: string) => found.errors.length > 0 || found.namespace !== 'file' || file === found.path;
  });
  const all = await Promise.all(tests);
  return (file) => all.some((test) => test(file));
}

/** An asset can end in .map too, but no output then has the rest of its name. */
function dropMaps(result: BuildResult): void {
  const files = new Set([...result.outputFiles!.map((file) => file.path), ...Object.keys(result.metafile!.outputs)]);
  const isMap = (file: string): boolean => file.endsWith('.map') && files.has(file.slice(0, -'.map'.length));
  result.outputFiles = result.outputFiles!.filter((file) => !isMap(file.path));
  for (const file of Object.keys(result.metafile!.outputs).filter(isMap)) delete result.metafile!.outputs[file];
}

/** esbuild knows of engines that the minifier does not, so it is asked which features it would leave as they are. */
async function targetOf({ esbuild, initialOptions: { target, supported } }: PluginBuild): Promise<Target> {
  const { FEATURES } = await import('./target.js');
  const answers = FEATURES.map(async ({ name, example, trace }) => {
    const lowered = esbuild.transform(example, { target, supported, minifyWhitespace: true, logLevel: 'silent' });
    return [name, (await lowered).code.includes(trace)] as const;
  });
  // With no target, the sources may have been lowered before.
  return { engines: [], supported: Object.fromEntries(await Promise.all(answers)), isFinal: !!target?.length };
}

/** Plugins see the result in the order of their list, and esbuild does not tell which of them ask to. */
function findNoteTaker({ plugins = [] }: BuildOptions): Unsuitable | undefined {
  const earlier = plugins.slice(
    0,
    Math.max(
      0,
      plugins.findIndex(({ name }) => name === NAME),
    ),
  );
  const found = earlier.find(({ setup }) => /\bonEnd\b/.test(String(setup)));
  return (
    found &&
    new Unsuitable(`the plugin "${found.name}" has already seen the hashes in the file names`, {
      remedy: 'list closurize before it',
    })
  );
}

const printsInfo = ({ logLevel }: BuildOptions): boolean =>
  logLevel !== 'silent' && logLevel !== 'error' && logLevel !== 'warning';

async function optimise(
  build: PluginBuild,
  result: BuildResult,
  appOptions: AppOptions,
  isEntryPoint: (file: string) => boolean,
  dropsMaps: boolean,
): Promise<PartialMessage[]> {
  const options = build.initialOptions;
  const { applyChanges, readBundle } = await import('./esbuild-output.js');
  const { optimiseBundle } = await import('./optimise-bundle.js');
  const target = await targetOf(build);
  const bundle = readBundle({ options, target, files: result.outputFiles!, metafile: result.metafile!, isEntryPoint });
  if (bundle.chunks.some(({ hash }) => hash)) bundle.obstacle = findNoteTaker(options);
  bundle.dropsMaps = dropsMaps;
  if (dropsMaps) dropMaps(result);
  const warnings: PartialMessage[] = [];
  const info = (text: string): void => void (printsInfo(options) && console.error(`closurize: ${text}`));
  const log = { info, progress: info, warn: (text: string) => void warnings.push({ text }) };
  const changes = await optimiseBundle(bundle, appOptions, log);
  if (changes) applyChanges(result, options, changes);
  return warnings;
}

function setUp(build: PluginBuild, appOptions: AppOptions): void {
  const options = build.initialOptions;
  const root = rootOf(options);
  const { write, sourcemap } = options;
  const writer = write === false ? undefined : new Writer(options);
  Object.assign(options, { write: false, metafile: true }, appOptions.keepNames && { keepNames: true });
  const addsMaps = !sourcemap && !!(options.outdir ?? options.outfile);
  if (addsMaps) options.sourcemap = 'external';

  const onEnd = (step: (result: BuildResult) => Promise<PartialMessage[] | void>): void =>
    build.onEnd(async (result) => {
      try {
        return { warnings: (await step(result)) ?? [] };
      } catch (error) {
        return { errors: [{ text: forHost(error, root).message, detail: error }] };
      }
    });

  let isEntryPoint: ((file: string) => boolean) | undefined;
  let dropsMaps: boolean | undefined;
  build.onStart(async () => {
    if (dropsMaps === undefined) {
      // esbuild has read the options by now. They are the user's own object, which other plugins and builds read too.
      dropsMaps = addsMaps && options.sourcemap === 'external';
      Object.assign(options, { write }, dropsMaps && { sourcemap });
      // Added now, this comes after every other plugin. One that saw `write: false` has left its files in the result.
      if (writer) onEnd(async (result) => writer.finish(result));
    }
    isEntryPoint = await entryPointTest(build, root);
  });
  onEnd(async (result) => {
    if (result.errors.length) return writer?.clear();
    writer?.spareInputs(result);
    const warnings = await optimise(build, result, appOptions, isEntryPoint!, dropsMaps!);
    writer?.write(result);
    return warnings;
  });
}

/** Optimises all the scripts that esbuild makes, as one program. List it before any plugin that reads the output. */
export default function closurize(options: AppOptions = {}): Plugin {
  checkOptions(options);
  return { name: NAME, setup: (build) => setUp(build, options) };
}
