import type { OutputOptions, Plugin } from 'rollup';
import { checkOptions, type AppOptions } from './options.js';
import { hidingMaps, isRolldown, minifierEngines, rollupHooks, type Host } from './rollup-hooks.js';

export type { AppOptions };

/** Tells which of a build's outputs has maps only for this plugin. A hidden map's URL is written nowhere. */
const OUR_MAPS = 'closurize://maps/';

const host: Host = (context, output) => {
  const info = (text: string): void => context.info(text);
  // Plugins lower the syntax, so only the code can show the target. Rolldown's own modules are never ES5.
  const isModern = isRolldown(context) ? output.format === 'es' : output.generatedCode.arrowFunctions;
  return {
    root: process.cwd(),
    target: { engines: minifierEngines(output), supported: isModern ? { arrow: true } : {}, isFinal: false },
    keepsNames: false,
    dropsMaps: output.sourcemapBaseUrl === OUR_MAPS,
    log: { info, progress: info, warn: (text) => context.warn(text) },
  };
};

/** Optimises all the chunks that Rollup or Rolldown makes, as one program. */
export default function closurize(options: AppOptions = {}): Plugin {
  checkOptions(options);
  let addedMaps = false;
  const withMaps = (output: OutputOptions): OutputOptions => {
    addedMaps = !output.sourcemap;
    return addedMaps
      ? { ...output, sourcemap: 'hidden', sourcemapBaseUrl: OUR_MAPS, sourcemapDebugIds: false }
      : output;
  };
  const hiding = hidingMaps((output) => (output ? output.sourcemapBaseUrl === OUR_MAPS : addedMaps));
  return { ...rollupHooks(options, host, withMaps), ...hiding };
}
