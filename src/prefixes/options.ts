import { usageError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import type { Options } from '../project/options/options.js';
import { isIdentifier } from '../project/options/validate-options.js';

/** The options of a build that bear on names. The rest are the bundler's business. */
const SHARED = ['cwd', 'entries', 'tsconfig', 'external', 'types', 'keep', 'templates', 'keepNames', 'check'] as const;
const KEYS = [...SHARED, 'prefix', 'privateOnly', 'keepTags'];

export interface PluginOptions extends Pick<Options, (typeof SHARED)[number]> {
  /** Goes before each name that may be mangled. Default: `$_`. */
  prefix?: string;
  /** Prefixes only the members that are declared `private`. */
  privateOnly?: boolean;
  /** The JSDoc tags that keep a name. Default: `export` and `public`. */
  keepTags?: string[];
}

export interface Settings {
  prefix: string;
  privateOnly: boolean;
  keepTags?: string[];
  shared: Options;
}

export function readSettings(options: PluginOptions): Settings {
  const unknown = Object.keys(options).find((key) => !KEYS.includes(key));
  if (unknown) {
    const remedy = didYouMean(unknown, KEYS) ?? `the plugin's options are ${KEYS.join(', ')}`;
    throw usageError('bad-option', `unknown option "${unknown}"`, { remedy });
  }
  const { prefix = '$_', privateOnly = false, keepTags, ...shared } = options;
  if (typeof prefix !== 'string' || prefix === '' || prefix.includes('.') || !isIdentifier(`${prefix}_`))
    throw usageError('bad-option', `prefix must be the start of an identifier, not ${JSON.stringify(prefix)}`);
  if (typeof privateOnly !== 'boolean') throw usageError('bad-option', 'privateOnly must be true or false');
  if (keepTags !== undefined && !(Array.isArray(keepTags) && keepTags.every((tag) => /^@?\w+$/.test(tag))))
    throw usageError('bad-option', 'keepTags must be a list of JSDoc tags, such as ["public"]');
  return { prefix, privateOnly, keepTags: keepTags?.map((tag) => String(tag).replace('@', '')), shared };
}
