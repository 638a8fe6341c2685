import type { OutputOptions } from 'rollup';
import type { BuildEnvironmentOptions, Environment, Plugin, ResolvedConfig, UserConfig } from 'vite';
import type { Target } from './bundle.js';
import { checkOptions, type AppOptions } from './options.js';
import { enginesIn, hidingMaps, isRolldown, minifierEngines, rollupHooks, type Host } from './rollup-hooks.js';

export type { AppOptions };

type Output = Parameters<Host>[1];

function keepsNames({ esbuild, build }: ResolvedConfig): boolean {
  const { terserOptions } = build;
  const terser = build.minify === 'terser' ? [terserOptions, terserOptions.compress, terserOptions.mangle] : [];
  const keepsSome = terser.some((each) => typeof each === 'object' && (each.keep_classnames || each.keep_fnames));
  return keepsSome || !!(esbuild && esbuild.keepNames);
}

/** @vitejs/plugin-legacy turns such an output into SystemJS scripts for a target of its own, whatever its format says. */
function isLegacy(config: ResolvedConfig, output: Output): boolean {
  const { isOutputOptionsForLegacyChunks: test } = config as { isOutputOptionsForLegacyChunks?(of: Output): boolean };
  return test?.(output) ?? '__vite_skip_esbuild__' in output;
}

function targetOf(config: ResolvedConfig, output: Output): Target {
  const { build, esbuild, isWorker } = config;
  if (isLegacy(config, output)) return { engines: minifierEngines(output), supported: {}, isFinal: false };
  // What a page loads as a module, or starts as a worker, is past ES5.
  const isModern = isWorker || (output.format === 'es' && !build.lib);
  const stated = enginesIn(build.target);
  return {
    engines: [...stated, ...minifierEngines(output)],
    supported: { ...(isModern && { arrow: true }), ...(esbuild && esbuild.supported) },
    // These minifiers write for the target themselves, after every plugin but an output's own.
    isFinal: stated.length > 0 && !!build.minify && build.minify !== 'terser' && output.plugins.length === 0,
  };
}

function outputsOf(build: BuildEnvironmentOptions | undefined): { sourcemap?: unknown }[] {
  return [(build?.rolldownOptions ?? build?.rollupOptions)?.output ?? []].flat();
}

function optimiser(options: AppOptions, addedMaps: () => boolean): Plugin {
  const host: Host = (context, output) => {
    const { environment } = context as unknown as { environment: Environment & { manifest?: object } };
    const { config, logger } = environment;
    const { root, isWorker } = config;
    const info = (text: string): void => logger.info(`closurize${isWorker ? ' (worker)' : ''}: ${text}`);
    return {
      root,
      isWorker,
      format: isLegacy(config, output) ? 'script' : undefined,
      target: targetOf(config, output),
      keepsNames: keepsNames(config),
      hasSeveralOutputs: !isWorker && outputsOf(config.build).length > 1,
      dropsMaps: addedMaps() && output.sourcemap === 'hidden',
      // Workers are built while Vite's own progress line is showing.
      log: { info, progress: isWorker ? () => {} : info, warn: (text) => context.warn(text) },
      onRehash: (rehash) => (environment.manifest &&= JSON.parse(rehash(JSON.stringify(environment.manifest)))),
    };
  };
  const withoutIds = (output: OutputOptions): OutputOptions =>
    addedMaps() && output.sourcemap === 'hidden' ? { ...output, sourcemapDebugIds: false } : output;
  const hiding = hidingMaps((output) => addedMaps() && (!output || output.sourcemap === 'hidden'));
  // `enforce` puts our last hook behind all of Vite's own, and before those that compress or sign the final files.
  return { ...({ ...rollupHooks(options, host, withoutIds), ...hiding } as Plugin), apply: 'build', enforce: 'pre' };
}

function asksForMaps({ build, environments = {}, worker }: UserConfig): boolean {
  const builds = [build, worker as BuildEnvironmentOptions, ...Object.values(environments).map((each) => each.build)];
  return builds.some((each) => [each, ...outputsOf(each)].some((settings) => settings?.sourcemap));
}

/** Optimises all the chunks of a Vite build, as one program. It takes no part in the development server. */
export default function closurize(options: AppOptions = {}): Plugin {
  checkOptions(options);
  let addedMaps = false;
  const forTerser = (build: BuildEnvironmentOptions | undefined): BuildEnvironmentOptions =>
    options.keepNames && build?.minify === 'terser'
      ? { terserOptions: { keep_classnames: true, keep_fnames: true } }
      : {};
  return {
    ...optimiser(options, () => addedMaps),
    // Both hooks come last, to see what other plugins have set.
    config: {
      order: 'post',
      handler(config) {
        addedMaps = !asksForMaps(config);
        const builds = [config, ...Object.values(config.environments ?? {})].map(({ build }) => build);
        const usesEsbuild = !isRolldown(this) || builds.some((build) => build?.minify === 'esbuild');
        return {
          // Vite bundles each worker apart, with plugins of its own.
          worker: { plugins: () => [optimiser(options, () => addedMaps)] },
          ...(options.keepNames && usesEsbuild && config.esbuild !== false && { esbuild: { keepNames: true } }),
          build: { ...(addedMaps && { sourcemap: 'hidden' }), ...forTerser(config.build) },
        };
      },
    },
    configEnvironment: {
      order: 'post',
      handler: (_, { build }) => ({ build: forTerser(build) }),
    },
  };
}
