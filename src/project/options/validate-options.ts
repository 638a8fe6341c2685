import { parse } from 'acorn';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { Options } from './options.js';

const FORMATS = ['esm', 'cjs', 'iife'] as const;
const PLATFORMS = ['node', 'browser', 'neutral'] as const;
const LEVELS = ['advanced', 'simple', 'whitespace'] as const;
const LEGAL_COMMENTS = ['inline', 'none'] as const;

export interface OptionProblem {
  key: string;
  message: string;
  remedy?: string;
}

/** Says what is wrong with a value, as the end of a sentence that starts with the option's name. */
type Rule = (value: unknown) => string | undefined;

function show(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'string') return JSON.stringify(value);
  return value && typeof value === 'object' ? 'an object' : typeof value === 'function' ? 'a function' : String(value);
}

function mustBe(expected: string, test: (value: unknown) => boolean): Rule {
  return (value) => (test(value) ? undefined : `must be ${expected}, not ${show(value)}`);
}

function listOf(rule: Rule): Rule {
  return (value) => (Array.isArray(value) ? value.map(rule).find(Boolean) : `must be a list, not ${show(value)}`);
}

function oneOf(choices: readonly string[]): Rule {
  return mustBe(`one of ${choices.join(', ')}`, (value) => choices.includes(value as string));
}

function parsesAsOneStatement(code: string): boolean {
  try {
    return parse(code, { ecmaVersion: 'latest', sourceType: 'module' }).body.length === 1;
  } catch {
    return false;
  }
}

/** Both kinds of bracket are tried, since text such as `1), (2` can close one of them. */
function isExpression(code: string): boolean {
  return parsesAsOneStatement(`(${code}\n)`) && parsesAsOneStatement(`[${code}\n]`);
}

function isDottedName(text: string): boolean {
  return text.split('.').every((part) => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(part));
}

export function isIdentifier(text: string): boolean {
  return isDottedName(text) && parsesAsOneStatement(`var ${text}`);
}

/** `/source/flags` as a regular expression, for the command line and JSON. Any other text is a name. */
export function asNameOrPattern(keep: string | RegExp): string | RegExp {
  const [, source, flags] = /^\/(.+)\/([a-z]*)$/s.exec(String(keep)) ?? [];
  // A global or sticky expression remembers its last match, and would miss the next name.
  return source === undefined ? keep : new RegExp(source, flags!.replace(/[gy]/g, ''));
}

const text = mustBe('a text that is not empty', (value) => typeof value === 'string' && value !== '');
const boolean = mustBe('true or false', (value) => typeof value === 'boolean');
const packageName = mustBe(
  'the name of a package, such as "lodash" or "@scope/name"',
  (value) => typeof value === 'string' && /^(@[^/\s]+\/)?[^@./\s][^/\s]*$/.test(value),
);

const nameOrPattern: Rule = (value) => {
  if (value instanceof RegExp) return undefined;
  try {
    asNameOrPattern(value as string);
    return text(value);
  } catch {
    return `must be a name or a valid /regular expression/, not ${show(value)}`;
  }
};

const definitions: Rule = (value) => {
  if (!value || typeof value !== 'object' || Array.isArray(value)) return `must be an object, not ${show(value)}`;
  for (const [key, code] of Object.entries(value)) {
    if (!isDottedName(key)) return `must have a name or a dotted path as its key, not ${show(key)}`;
    if (typeof code !== 'string' || !isExpression(code)) {
      return `must give ${key} the text of a JavaScript expression, such as 'false' or '"text"', not ${show(code)}`;
    }
  }
  return undefined;
};

const globalPath = mustBe(
  'an identifier or a dotted path',
  (value) => typeof value === 'string' && isDottedName(value) && isIdentifier(value.split('.')[0]!),
);

const globalPaths: Rule = (value) => {
  if (!value || typeof value !== 'object' || Array.isArray(value)) return `must be an object, not ${show(value)}`;
  const [specifier, path] = Object.entries(value).find(([, each]) => globalPath(each)) ?? [];
  return specifier === undefined ? undefined : `for ${show(specifier)} ${globalPath(path)}`;
};

const RULES: Record<keyof Options, Rule> = {
  cwd: text,
  entries: listOf(text),
  outDir: text,
  tsconfig: text,
  format: (value) => (String(value) === '' ? 'must not be empty' : listOf(oneOf(FORMATS))([value].flat())),
  platform: oneOf(PLATFORMS),
  globalName: globalPath,
  level: oneOf(LEVELS),
  external: listOf(text),
  bundle: listOf(text),
  globals: globalPaths,
  define: definitions,
  types: text,
  keep: listOf(nameOrPattern),
  keepPackages: listOf(packageName),
  templates: listOf(text),
  keepNames: boolean,
  check: boolean,
  sourcemap: boolean,
  debug: boolean,
  nameCache: text,
  legalComments: oneOf(LEGAL_COMMENTS),
  banner: mustBe('a text', (value) => typeof value === 'string'),
  declarations: boolean,
  writeExterns: boolean,
  externs: listOf(text),
  closureFlags: listOf(mustBe('a flag such as --name=value', (value) => /^--\w/.test(String(value)))),
  onProgress: mustBe('a function', (value) => typeof value === 'function'),
};

export const OPTION_KEYS = Object.keys(RULES);

export function findOptionProblems(options: object): OptionProblem[] {
  return Object.entries(options).flatMap(([key, value]): OptionProblem[] => {
    if (!Object.hasOwn(RULES, key)) {
      const remedy = didYouMean(key, OPTION_KEYS) ?? `the options are ${OPTION_KEYS.join(', ')}`;
      return [{ key, message: `unknown option "${key}"`, remedy }];
    }
    const problem = value === undefined ? undefined : RULES[key as keyof Options](value);
    return problem ? [{ key, message: `${key} ${problem}` }] : [];
  });
}
