import type { NormalizedOutputOptions, OutputBundle, PluginContext } from 'rollup';
import type { Plugin, ResolvedConfig } from 'vite';
import type { Bundle } from './bundle.js';
import { checkOptions, type AppOptions } from './options.js';

export type { AppOptions };

/** With a manifest, a server writes pages of its own. */
function hostOf(config: ResolvedConfig & { consumer?: string }): Bundle['host'] {
  if (config.isWorker) return 'worker';
  const { lib, manifest, ssrManifest } = config.build;
  return config.consumer === 'server' || lib || manifest || ssrManifest ? 'unknown' : 'pages';
}

function keepsNames({ esbuild, build }: ResolvedConfig): boolean {
  const terser = build.minify === 'terser' ? build.terserOptions : {};
  return !!((esbuild && esbuild.keepNames) || terser.keep_classnames || terser.keep_fnames);
}

function optimiser(options: AppOptions, dropsMaps: () => boolean): Plugin {
  return {
    name: 'closurize',
    apply: 'build',
    // These two put the hook behind all of Vite's own, and before those that compress or sign the final files.
    enforce: 'pre',
    outputOptions(output) {
      return options.keepNames && 'rolldownVersion' in this.meta ? { ...output, keepNames: true } : null;
    },
    generateBundle: {
      order: 'post',
      async handler(output, files) {
        const { optimiseOutput } = await import('./rollup-output.js');
        const { config, logger } = this.environment;
        const host = hostOf(config);
        const label = host === 'worker' ? 'closurize (worker)' : 'closurize';
        const log = {
          info: (text: string) => logger.info(`${label}: ${text}`),
          warn: (text: string) => this.warn(text),
        };
        const setting = { root: config.root, host, keepsNames: keepsNames(config), dropsMaps: dropsMaps(), log };
        const context = this as unknown as PluginContext;
        await optimiseOutput(
          context,
          output as unknown as NormalizedOutputOptions,
          files as unknown as OutputBundle,
          options,
          setting,
        );
      },
    },
  };
}

/** Optimises all the chunks of a Vite build, as one program. It takes no part in the development server. */
export default function closurize(options: AppOptions = {}): Plugin {
  checkOptions(options);
  let dropsMaps = false;
  return {
    ...optimiser(options, () => dropsMaps),
    config({ build, esbuild }) {
      dropsMaps = !!options.explain && !build?.sourcemap;
      const usesEsbuild = esbuild !== false && (!('rolldownVersion' in this.meta) || build?.minify === 'esbuild');
      const terserOptions = { keep_classnames: true, keep_fnames: true };
      return {
        // Vite bundles each worker apart, with plugins of its own.
        worker: { plugins: () => [optimiser(options, () => dropsMaps)] },
        ...(options.keepNames && usesEsbuild && { esbuild: { keepNames: true } }),
        build: {
          ...(dropsMaps && { sourcemap: 'hidden' }),
          ...(options.keepNames && build?.minify === 'terser' && { terserOptions }),
        },
      };
    },
  };
}
