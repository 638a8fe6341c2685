// The files that tell the stock compiler how to build the annotated modules.
import fs from 'node:fs';
import path from 'node:path';
import ts from '#typescript';
import { packageTag } from '../back-end.js';
import { builtinProperties } from '../jsdoc/builtin-externs.js';
import { Tree } from '../syntax/tree.js';
import type { Renamed } from '../names/verdict.js';
import { chooseNames } from '../output/property-names.js';
import type { Format } from '../project/options/options.js';
import { isFile, toPosix } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import { flagPath, PATHS, type AnnotatedFile } from './layout.js';
import type { ModuleGraph } from './modules/module-graph.js';

/** A copy of a file in our `externs` folder, so that the output does not depend on where we are installed. */
export function shippedFile(name: string, copy: string): AnnotatedFile {
  return { path: copy, text: fs.readFileSync(new URL(`../../externs/${name}`, import.meta.url), 'utf8') };
}

/** Where `goog` comes from. Paths are from the output folder. */
interface ClosureLibrary {
  /** Our few functions, unless the compiler's flags name the `base.js` of Closure Library. */
  files: AnnotatedFile[];
  /** The user's files that take their place. */
  given: string[];
  goog: string;
}

export function closureLibraryOf({ options }: Project): ClosureLibrary {
  const base = options.closureFlags
    .flatMap((flag) => /^--js=(.*base\.js)$/.exec(flag)?.[1] ?? [])
    .map((file) => path.resolve(options.cwd, file))
    .find((file) => isFile(file) && isFile(path.join(file, '../goog.js')) && readText(file).includes('@provideGoog'));
  if (!base) {
    const files = [shippedFile('goog/base.js', PATHS.base), shippedFile('goog/goog.js', PATHS.goog)];
    return { files, given: [], goog: PATHS.goog };
  }
  const given = [base, path.join(base, '../goog.js')].map((file) => toPosix(path.relative(options.outDir, file)));
  return { files: [], given, goog: given[1]! };
}

/** Outside a module, a function keeps the compiler's short names out of the global scope. */
export function wrapperFile(
  format: Format,
  hashbang: string | undefined,
  before: string[],
  after: string[],
): AnnotatedFile {
  const asLiteral = (line: string): string => line.replace(/%(?=output|s|n%)/g, '\\x25');
  const body = `${before.map(asLiteral).join('')}%output%\n${after.join('')}`;
  const code = format === 'esm' ? body : `(function(){'use strict';${body}})();`;
  return { path: PATHS.wrapper, text: hashbang ? `${hashbang}\n${code}` : code };
}

const EXPOSURES = ['guest', 'extendable', 'internal'] as const;

/**
 * The names that a build would choose. Closure's own `a` and `b` could meet those of whoever extends an object. It
 * takes no map that gives two properties one name, so all count as one family.
 */
export function propertyMapFile(
  { manifest, globalName }: Project,
  graph: ModuleGraph,
  renamed: ReadonlyMap<string, Renamed[]>,
  kept: ReadonlySet<string>,
): AnnotatedFile {
  const merge = (all: Renamed[]): Renamed => {
    const exposure = EXPOSURES.find((each) => all.some((property) => property.exposure === each))!;
    return { ...all[0]!, exposure, families: [0] };
  };
  const names = chooseNames(
    graph.order.map(({ code }) => new Tree(code)),
    new Map([...renamed].map(([spelling, all]) => [spelling, merge(all)])),
    // Closure ignores a new name that externs have, as they do `$1`.
    new Set([...kept, ...builtinProperties()]),
    { packageTag: packageTag(manifest.name ?? globalName), previous: new Map(), debug: false },
  );
  return { path: PATHS.properties, text: [...names].map(([spelling, name]) => `${spelling}:${name}\n`).join('') };
}

function languageOut(target: ts.ScriptTarget): string {
  return target >= ts.ScriptTarget.ES2021 ? 'ECMASCRIPT_NEXT' : `ECMASCRIPT_${2015 + target - ts.ScriptTarget.ES2015}`;
}

/** A flag file splits at spaces outside quotes, and reads `\"` as a quote. */
function quote(flag: string): string {
  return /[\s"']/.test(flag) ? `"${flag.replaceAll('"', '\\"')}"` : flag;
}

export function flagsFile(
  { options, syntaxTarget }: Project,
  externs: string[],
  scripts: string[],
  more: string[],
): AnnotatedFile {
  const inOutput = (file: string): string => flagPath(options.cwd, path.join(options.outDir, file));
  const inputs = scripts.map((file) => `--js=${inOutput(file)}`);
  const isListed = (flag: string): boolean =>
    flag.startsWith('--js=') &&
    inputs.includes(`--js=${toPosix(path.relative(options.cwd, path.resolve(options.cwd, flag.slice(5))))}`);
  const flags = [
    '--compilation_level=ADVANCED',
    '--warning_level=VERBOSE',
    '--language_in=ECMASCRIPT_NEXT',
    `--language_out=${languageOut(syntaxTarget)}`,
    // As with tsc, a target lowers syntax where it can and adds no library.
    '--rewrite_polyfills=false',
    '--jscomp_off=untranspilableFeatures',
    // Both assume things that TypeScript does not promise: nominal types, and statics that no subclass inherits.
    '--use_types_for_optimization=false',
    '--assume_static_inheritance_is_not_used=false',
    '--assume_function_wrapper',
    ...more,
    `--property_map_input_file=${inOutput(PATHS.properties)}`,
    `--output_wrapper_file=${inOutput(PATHS.wrapper)}`,
    ...[...externs.map(inOutput), ...options.externs.map((file) => flagPath(options.cwd, file))].map(
      (file) => `--externs=${file}`,
    ),
    ...inputs,
    ...options.closureFlags.filter((flag) => !isListed(flag)),
  ];
  return { path: PATHS.flags, text: `${flags.map(quote).join('\n')}\n` };
}
