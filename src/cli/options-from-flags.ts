import path from 'node:path';
import { usageError } from '../diagnostics/diagnostic.js';
import type { Options } from '../project/options/options.js';
import { progressOfBuild } from './progress.js';

/** What yargs parsed. The values are checked later, with those of the config file and the API. */
export type Flags = Record<string, unknown>;

const PAIRS = { define: ['KEY=JS', 'DEBUG=false'], global: ['MODULE=NAME', 'react=React'] };

function parsePair(flag: keyof typeof PAIRS, pair: string): [string, string] {
  const at = pair.indexOf('=');
  if (at < 1) {
    const [form, example] = PAIRS[flag];
    throw usageError('bad-option', `--${flag} needs ${form}, not "${pair}"`, {
      remedy: `for example: --${flag} ${example}`,
    });
  }
  return [pair.slice(0, at), pair.slice(at + 1)];
}

/** The config file's options under the flags. Lists add up, except for entries and formats. */
export async function optionsFromFlags(flags: Flags): Promise<Options> {
  const { findConfig, loadConfig } = await import('../project/config.js');
  const { convertPathToPattern } = await import('tinyglobby');
  const configFile = (flags.config as string | undefined) ?? findConfig(process.cwd());
  const config = configFile ? await loadConfig(configFile) : {};

  const list = (flag: string): string[] => ((flags[flag] ?? []) as unknown[]).map(String);
  const pairs = (flag: keyof typeof PAIRS): object =>
    Object.fromEntries(list(flag).map((pair) => parsePair(flag, pair)));
  // Flags are relative to the working folder, and options to the config file's.
  const way = path.relative(config.cwd ?? '.', '.');
  const rebase = (file: string): string => (way && file ? path.resolve(file) : file);
  const rebaseGlob = (glob: string): string =>
    way && !path.isAbsolute(glob) ? glob.replace(/^!?/, (not) => `${not}${convertPathToPattern(way)}/`) : glob;
  const file = (flag: string): unknown => (typeof flags[flag] === 'string' ? rebase(flags[flag]) : flags[flag]);
  const entries = list('entry');
  const given: Partial<Record<keyof Options, unknown>> = {
    entries: entries.length > 0 ? entries.map(rebase) : undefined,
    outDir: file('out-dir'),
    tsconfig: file('tsconfig'),
    types: file('types'),
    nameCache: file('name-cache'),
    format: flags.format,
    platform: flags.platform,
    globalName: flags['global-name'],
    level: flags.level,
    keepNames: flags['keep-names'],
    check: flags.check,
    sourcemap: flags.sourcemap,
    debug: flags.debug,
    legalComments: flags['legal-comments'],
    banner: flags.banner,
    declarations: flags.declarations,
    writeExterns: flags['write-externs'],
    define: { ...config.define, ...pairs('define') },
    globals: { ...config.globals, ...pairs('global') },
    external: [...(config.external ?? []), ...list('external')],
    bundle: [...(config.bundle ?? []), ...list('bundle')],
    keep: [...(config.keep ?? []), ...list('keep')],
    keepPackages: [...(config.keepPackages ?? []), ...list('keep-package')],
    templates: [...(config.templates ?? []), ...list('templates').map(rebaseGlob)],
    externs: [...(config.externs ?? []), ...list('externs').map(rebase)],
    closureFlags: [...(config.closureFlags ?? []), ...list('closure-flag')],
  };
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  return { onProgress: progressOfBuild(), ...config, ...Object.fromEntries(set) };
}
