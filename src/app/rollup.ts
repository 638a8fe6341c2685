import type { OutputOptions, Plugin } from 'rollup';
import { checkOptions, type AppOptions } from './options.js';
import { isRolldown, minifierEngines, rollupHooks, type Host } from './rollup-hooks.js';

export type { AppOptions };

/** Tells which of a build's outputs has maps only for `explain`. A hidden map's URL is written nowhere. */
const FOR_EXPLAIN = 'closurize://explain/';

const host: Host = (context, output) => {
  const info = (text: string): void => context.info(text);
  // Plugins lower the syntax, so only the code can show the target. Rolldown's own modules are never ES5.
  const isModern = isRolldown(context) ? output.format === 'es' : output.generatedCode.arrowFunctions;
  return {
    root: process.cwd(),
    target: { engines: minifierEngines(output), supported: isModern ? { arrow: true } : {}, isFinal: false },
    keepsNames: false,
    dropsMaps: output.sourcemapBaseUrl === FOR_EXPLAIN,
    log: { info, progress: info, warn: (text) => context.warn(text) },
  };
};

/** Optimises all the chunks that Rollup or Rolldown makes, as one program. */
export default function closurize(options: AppOptions = {}): Plugin {
  checkOptions(options);
  const withMaps = (output: OutputOptions): OutputOptions =>
    options.explain && !output.sourcemap
      ? { ...output, sourcemap: 'hidden', sourcemapBaseUrl: FOR_EXPLAIN, sourcemapDebugIds: false }
      : output;
  return rollupHooks(options, host, withMaps);
}
