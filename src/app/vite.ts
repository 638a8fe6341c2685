import type { NormalizedOutputOptions, OutputBundle, PluginContext } from 'rollup';
import type { Plugin, ResolvedConfig } from 'vite';
import { forHost } from '../diagnostics/for-host.js';
import { ProgramDigest } from './early-hashes.js';
import { checkOptions, type AppOptions } from './options.js';

export type { AppOptions };

function keepsNames({ esbuild, build }: ResolvedConfig): boolean {
  const terser = build.minify === 'terser' ? build.terserOptions : {};
  return !!((esbuild && esbuild.keepNames) || terser.keep_classnames || terser.keep_fnames);
}

/** Whether the file names reach the browser through neither a page nor a manifest that we can bring up to date. */
function isForFramework({ isWorker, build }: ResolvedConfig, inputs: string[]): boolean {
  return !isWorker && !build.lib && !build.manifest && !inputs.some((input) => input.endsWith('.html'));
}

function optimiser(options: AppOptions, dropsMaps: () => boolean): Plugin {
  const digests = new WeakMap<object, ProgramDigest>();
  return {
    name: 'closurize',
    apply: 'build',
    // These two put the hook behind all of Vite's own, and before those that compress or sign the final files.
    enforce: 'pre',
    outputOptions(output) {
      return options.keepNames && 'rolldownVersion' in this.meta ? { ...output, keepNames: true } : null;
    },
    renderStart(_output, { input }) {
      const { config } = this.environment;
      if (options.nameCache || !isForFramework(config, Object.values(input))) return;
      try {
        digests.set(this.environment, new ProgramDigest(options, config.root));
      } catch (error) {
        throw forHost(error, config.root);
      }
    },
    renderChunk: {
      order: 'post',
      async handler(code, _chunk, _output, meta) {
        const digest = digests.get(this.environment);
        digest?.add(code);
        // Rolldown renders all chunks before it hashes any.
        if (!('rolldownVersion' in this.meta)) await digest?.whenAllAreAdded(Object.keys(meta.chunks).length);
      },
    },
    augmentChunkHash() {
      return digests.get(this.environment)?.value;
    },
    generateBundle: {
      order: 'post',
      async handler(output, files) {
        const { optimiseOutput } = await import('./rollup-output.js');
        const { config, logger } = this.environment;
        const { isWorker } = config;
        const info = (text: string): void => logger.info(`closurize${isWorker ? ' (worker)' : ''}: ${text}`);
        // Workers are built while Vite's own progress line is showing.
        const log = { info, progress: isWorker ? () => {} : info, warn: (text: string) => this.warn(text) };
        const hasFinalHashes = digests.has(this.environment);
        const setting = {
          root: config.root,
          isWorker,
          keepsNames: keepsNames(config),
          hasFinalHashes,
          dropsMaps: dropsMaps(),
          log,
        };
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
