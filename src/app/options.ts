import { usageError } from '../diagnostics/diagnostic.js';
import { forHost } from '../diagnostics/for-host.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Options } from '../project/options/options.js';
import { findOptionProblems } from '../project/options/validate-options.js';

/** The options of a build that still have a meaning after a bundler. */
const SHARED = ['cwd', 'keep', 'templates', 'keepNames', 'debug', 'nameCache'] as const;
const KEYS = [...SHARED, 'explain', 'quick', 'keepPackage'];

export interface AppOptions extends Pick<Options, (typeof SHARED)[number]> {
  /** Prints the places in the sources that keep the most bytes of names, and what to change there. */
  explain?: boolean;
  /** Leaves out the analysis by value and Closure Compiler, which take most of the time. */
  quick?: boolean;
  /** Packages whose names all stay, and of whose code nothing is removed. */
  keepPackage?: string | string[];
}

/** The options as a build has them. */
export function sharedOptions(options: AppOptions): Options {
  const given = SHARED.filter((key) => key in options).map((key) => [key, options[key]]);
  return { ...Object.fromEntries(given), keepPackages: [options.keepPackage ?? []].flat() };
}

/** Throws at once, so that a mistake shows where the config is loaded and not after the bundler's work. */
export function checkOptions(options: AppOptions): void {
  const fail = (message: string, remedy?: string): never => {
    throw forHost(usageError('bad-option', message, { remedy }), process.cwd());
  };
  if (typeof options !== 'object' || !options || Array.isArray(options)) fail('the options must be an object');
  const unknown = Object.keys(options).find((key) => !KEYS.includes(key));
  if (unknown)
    fail(`unknown option "${unknown}"`, didYouMean(unknown, KEYS) ?? `the plugin's options are ${KEYS.join(', ')}`);
  for (const key of ['explain', 'quick'] as const)
    if (typeof (options[key] ?? false) !== 'boolean') fail(`${key} must be true or false`);
  const [problem] = findOptionProblems(sharedOptions(options));
  if (problem) fail(problem.message.replace('keepPackages', 'keepPackage'), problem.remedy);
}
