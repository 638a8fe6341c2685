// The hooks that Rollup, Rolldown and Vite have in common.
import type { NormalizedOutputOptions, OutputOptions, OutputPlugin, Plugin, PluginContext } from 'rollup';
import { forHost } from '../diagnostics/for-host.js';
import { digestFor, findNoteTaker, ProgramDigest } from './early-hashes.js';
import type { AppOptions } from './options.js';
import type { Setting } from './rollup-output.js';

/** What only the plugin for one bundler can know of an output. */
export type Host = (
  context: PluginContext,
  output: NormalizedOutputOptions & RolldownOutput,
) => Omit<Setting, 'hasFinalHashes'> & { hasSeveralOutputs?: boolean };

type KeepNames = boolean | { function: boolean; class: boolean };

export interface RolldownOutput {
  keepNames?: boolean;
  minify?:
    boolean | string | Partial<Record<'compress' | 'mangle', { keepNames?: KeepNames; target?: string | string[] }>>;
}

export const isRolldown = ({ meta }: { meta: object }): boolean => 'rolldownVersion' in meta;

/** Hides from the user and from other plugins the source maps that were turned on only to tell whose code is whose. */
export function hidingMaps(areOurs: (output?: NormalizedOutputOptions) => boolean): Pick<Plugin, 'options' | 'onLog'> {
  const remover: Plugin = {
    name: 'closurize-maps',
    generateBundle: {
      order: 'pre',
      handler(output, files) {
        for (const file of areOurs(output) ? Object.values(files) : [])
          if (file.type === 'chunk') delete files[file.sourcemapFileName ?? `${file.fileName}.map`];
      },
    },
  };
  return {
    options: (input) => ({ ...input, plugins: [remover, input.plugins] }),
    onLog: (_, { code }) => !(areOurs() && code?.startsWith('SOURCEMAP_')),
  };
}

export const enginesIn = (target: string | string[] | false | undefined): string[] =>
  [target || []].flat().flatMap((each) => each.split(','));

/** The engines for which Rolldown's minifier, which runs last, rewrites the code. It spells "esnext" as a year. */
export function minifierEngines({ minify }: RolldownOutput): string[] {
  return enginesIn(typeof minify === 'object' && minify.compress?.target).filter((engine) => engine !== 'es9999');
}

function keepsNamesIn({ keepNames, minify }: RolldownOutput): boolean {
  const settings = typeof minify === 'object' ? [minify.compress?.keepNames, minify.mangle?.keepNames] : [];
  return [keepNames, ...settings].some((each) => (typeof each === 'object' ? each.function || each.class : each));
}

export function rollupHooks(
  options: AppOptions,
  host: Host,
  adjust: (output: OutputOptions) => OutputOptions = (output) => output,
): OutputPlugin {
  const digests = new Map<NormalizedOutputOptions, ProgramDigest>();
  // Rolldown leaves `keepNames` out of the options that it shows to later hooks, so one output's stands for all.
  let keepsNames = false;
  return {
    name: 'closurize',
    outputOptions: {
      order: 'post',
      handler(output) {
        keepsNames ||= keepsNamesIn(output as RolldownOutput);
        return { ...adjust(output), ...(options.keepNames && isRolldown(this) && { keepNames: true }) };
      },
    },
    renderStart(output, input) {
      const { root, target, log, hasSeveralOutputs } = host(this, output);
      const noteTaker = findNoteTaker(this, input, output);
      // Vite gathers one manifest from all outputs.
      if (!noteTaker && !hasSeveralOutputs) return;
      const reason = noteTaker ? `the plugin "${noteTaker}"` : 'another output';
      if (options.nameCache) log.info(`${reason} may note the file names, so each hash covers the whole program`);
      try {
        digests.set(output, new ProgramDigest(options, root, Object.values(input.input), target));
      } catch (error) {
        throw forHost(error, root);
      }
    },
    renderChunk: {
      order: 'post',
      async handler(code, chunk, output, { chunks }) {
        digests.get(output)?.add(code, chunk);
        // Rolldown renders all chunks before it hashes any.
        if (!isRolldown(this)) await digests.get(output)?.whenAllAreAdded(Object.keys(chunks).length);
      },
    },
    augmentChunkHash: (chunk) => digestFor(chunk, [...digests.values()]) || undefined,
    generateBundle: {
      // Other plugins have then made their pages and manifests.
      order: 'post',
      async handler(output, files) {
        const { optimiseOutput } = await import('./rollup-output.js');
        const setting = host(this, output);
        await optimiseOutput(this, output, files, options, {
          ...setting,
          keepsNames: setting.keepsNames || keepsNames,
          hasFinalHashes: digests.delete(output),
        });
      },
    },
  };
}
