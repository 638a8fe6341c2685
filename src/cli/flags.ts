import type { Options as Flag } from 'yargs';

/** Given twice, the later one counts. */
export function single(describe: string): Flag {
  return { describe, type: 'string', requiresArg: true, coerce: (value: unknown) => [value].flat().at(-1) };
}

function repeatable(describe: string): Flag {
  return { describe: `${describe} (repeatable)`, type: 'string', requiresArg: true, coerce: (value) => [value].flat() };
}

function toggle(describe: string): Flag {
  return { describe, type: 'boolean' };
}

/** What is loaded. No flag has a default here, so that the config file shows through. */
export const PROJECT_FLAGS = {
  config: { ...single('Config file [default: closurize.config.*]'), alias: 'c' },
  tsconfig: single('tsconfig file [default: the nearest one]'),
  types: single('Hand-written .d.ts that is the public surface'),
  'global-name': single("The IIFE's global, and the exports' name in externs"),
  external: repeatable('Leave this module an import'),
  bundle: repeatable('Bundle this dependency'),
  check: toggle('Fail on type errors; --no-check builds despite them'),
};

/** Which names are kept. */
export const NAME_FLAGS = {
  ...PROJECT_FLAGS,
  level: single('advanced, simple or whitespace [default: advanced]'),
  platform: single('node, browser or neutral: whose export conditions apply [default: by output]'),
  define: repeatable('KEY=JS: replace a global or a dotted path'),
  global: repeatable('MODULE=NAME: in a script, read this module from a global'),
  keep: repeatable('Keep this property name, or those that match /regex/'),
  'keep-package': repeatable('Neither rename nor remove the properties of this bundled package'),
  templates: repeatable('Keep the names that bindings use in the HTML files that match this glob'),
  'keep-names': toggle('Keep the .name of functions and classes'),
  externs: repeatable('Extra Closure externs file'),
};

export const BUILD_FLAGS = {
  'out-dir': single('Output folder [default: where package.json says, else dist]'),
  format: repeatable('esm, cjs or iife [default: what package.json says, else esm]'),
  ...NAME_FLAGS,
  sourcemap: toggle('Write source maps'),
  debug: toggle('Give renamed properties names that show their origin'),
  'name-cache': single('JSON file that keeps renamed names stable between builds'),
  'legal-comments': single('inline or none [default: inline]'),
  banner: single('Text for the top of each script'),
  declarations: toggle('Write .d.ts files; --no-declarations leaves them out'),
  'write-externs': toggle('Write .externs.js files; --no-write-externs leaves them out'),
  'closure-flag': repeatable('Raw compiler flag, as in --closure-flag=--x=y'),
  watch: toggle('Build again on each change'),
};

export const ENTRY_ARGUMENT = {
  describe: 'TypeScript sources [default: those behind package.json, else src/index.ts]',
  type: 'string',
} as const;
