// The files that tell the stock compiler how to build the annotated modules.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import ts from '#typescript';
import type { Verdicts } from '../names/verdicts.js';
import type { Project } from '../project/project.js';
import { flagPath, PATHS, type AnnotatedFile } from './layout.js';

/** A copy of a file in our `externs` folder, so that the output does not depend on where we are installed. */
export function shippedFile(name: string, copy: string): AnnotatedFile {
  return { path: copy, text: fs.readFileSync(new URL(`../../externs/${name}`, import.meta.url), 'utf8') };
}

/** The function keeps the compiler's short names out of the global scope. */
export function wrapperFile(hashbang: string | undefined, before: string[], after: string[]): AnnotatedFile {
  const asLiteral = (line: string): string => line.replace(/%(?=output|s|n%)/g, '\\x25');
  const lines = [
    ...(hashbang ? [hashbang] : []),
    ...before.map(asLiteral),
    `(function(){'use strict';%output%\n})();`,
    ...after,
  ];
  return { path: PATHS.wrapper, text: lines.join('\n') };
}

/** Closure's `a` and `b` could meet the names of whoever extends an object, or of the object's owner. These cannot. */
export function propertyMapFile({ globalName }: Project, { renamed, rename }: Verdicts): AnnotatedFile {
  const exposed = renamed.filter(({ name, exposure }) => exposure !== 'internal' && rename.has(name));
  const guests = new Set(exposed.filter(({ exposure }) => exposure === 'guest').map(({ name }) => name));
  const tag = createHash('sha256').update(globalName).digest('hex').slice(0, 4);
  const names = [...new Set(exposed.map(({ name }) => name))].sort();
  // Closure ignores a name that externs have, as they do `$1`.
  const lines = names.map((name, at) => `${name}:$${guests.has(name) ? tag : ''}_${at}\n`);
  return { path: PATHS.properties, text: lines.join('') };
}

function languageOut(target: ts.ScriptTarget): string {
  return target >= ts.ScriptTarget.ES2021 ? 'ECMASCRIPT_NEXT' : `ECMASCRIPT_${2015 + target - ts.ScriptTarget.ES2015}`;
}

/** A flag file splits at spaces outside quotes, and reads `\"` as a quote. */
function quote(flag: string): string {
  return /[\s"']/.test(flag) ? `"${flag.replaceAll('"', '\\"')}"` : flag;
}

export function flagsFile({ options, syntaxTarget }: Project, externs: string[], scripts: string[]): AnnotatedFile {
  const inOutput = (file: string): string => flagPath(options.cwd, path.join(options.outDir, file));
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
    `--property_map_input_file=${inOutput(PATHS.properties)}`,
    `--output_wrapper_file=${inOutput(PATHS.wrapper)}`,
    ...[...externs.map(inOutput), ...options.externs.map((file) => flagPath(options.cwd, file))].map(
      (file) => `--externs=${file}`,
    ),
    ...scripts.map((file) => `--js=${inOutput(file)}`),
    ...options.closureFlags,
  ];
  return { path: PATHS.flags, text: `${flags.map(quote).join('\n')}\n` };
}
