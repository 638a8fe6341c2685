import type { Plugin } from 'rollup';
import { checkOptions, type AppOptions } from './options.js';

export type { AppOptions };

/** Optimises all the chunks that Rollup or Rolldown makes, as one program. */
export default function closurize(options: AppOptions = {}): Plugin {
  checkOptions(options);
  return {
    name: 'closurize',
    outputOptions(output) {
      const keepsNames = options.keepNames && 'rolldownVersion' in this.meta;
      return {
        ...output,
        ...(keepsNames && { keepNames: true }),
        ...(options.explain && !output.sourcemap && { sourcemap: 'hidden', sourcemapBaseUrl: FOR_EXPLAIN }),
      };
    },
    generateBundle: {
      // Other plugins have then made their pages and manifests.
      order: 'post',
      async handler(output, files) {
        const { optimiseOutput } = await import('./rollup-output.js');
        const info = (text: string): void => this.info(text);
        const log = { info, progress: info, warn: (text: string) => this.warn(text) };
        const dropsMaps = output.sourcemapBaseUrl === FOR_EXPLAIN;
        const setting = { root: process.cwd(), keepsNames: false, dropsMaps, log };
        await optimiseOutput(this, output, files, options, setting);
      },
    },
  };
}

/** Tells which of a build's outputs has maps only for `explain`. A hidden map's URL is written nowhere. */
const FOR_EXPLAIN = 'closurize://explain/';
