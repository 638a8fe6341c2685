import fs from 'node:fs';
import path from 'node:path';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import { inputError } from '../diagnostics/diagnostic.js';
import type { Mapped } from '../syntax/edits.js';
import { readText } from '../project/read-text.js';
import { runCompiler } from './compiler.js';
import { compilerFailure, type CompilerOptions } from './failure.js';
import type { ShieldedProgram } from './shield-program.js';
import { Workplace } from './workplace.js';

const FLAGS = [
  '--compilation_level=ADVANCED',
  // The built-in externs lag behind the platform and are slow to load. Ours name exactly what the program uses.
  '--env=CUSTOM',
  '--language_in=UNSTABLE',
  '--language_out=NO_TRANSPILE',
  '--rewrite_polyfills=false',
  '--inject_libraries=false',
  '--emit_use_strict=false',
  '--charset=utf-8',
  // Type-based optimisation assumes nominal types, which TypeScript does not have.
  '--use_types_for_optimization=false',
  '--assume_static_inheritance_is_not_used=false',
  // Neither `goog` nor a name in capitals means anything in ordinary code.
  '--process_closure_primitives=false',
  '--third_party',
  // This leaves the warnings that are in no group, among them those that a transformation is unsafe.
  '--jscomp_off=*',
  '--error_format=JSON',
];

function environmentExterns({ globals, markers, externalProperties }: ShieldedProgram): string {
  const variables = [...globals]
    .filter((name) => name !== 'arguments' && name !== 'eval' && !markers.includes(name))
    .map((name) => `var ${name};`);
  // Closure would copy a callee that might change into a variable, where it could not be found again.
  const constants = markers.map((name) => `/** @const */ var ${name};`);
  const properties = [...externalProperties].map((name) => `Object.prototype.${name};`);
  // Closure rejects a character beyond U+FFFF in a name. It must do so where the name is used, so that the code can be cut out.
  const lines = [...variables, ...constants, ...properties].filter((line) => !/[\u{10000}-\u{10ffff}]/u.test(line));
  return ['/** @externs */', ...lines].join('\n');
}

/** An empty first chunk stands under all others, so that Closure has nowhere to move code to. */
function writeInputs(folder: string, program: ShieldedProgram, options: CompilerOptions): string[] {
  // Paths in the user's flags start from the working folder, so with any of those the compiler runs there.
  const isElsewhere = options.closureFlags.length > 0;
  const placed = (name: string): string => (isElsewhere ? path.join(folder, name) : name);
  const write = (name: string, text: string): string => {
    fs.writeFileSync(path.join(folder, name), text);
    return placed(name);
  };
  // Closure would rename by its own frequency counts. Names are chosen later, where unrelated classes can share them.
  const unchanged = [...program.ownProperties].map((name) => `${name}:${name}\n`).join('');
  const flags = [
    ...FLAGS,
    `--externs=${write('environment.js', environmentExterns(program))}`,
    ...options.externs.map((file, at) => `--externs=${write(`externs${at}.js`, readText(file))}`),
    `--property_map_input_file=${write('properties.txt', unchanged)}`,
    `--js=${write('base.js', '')}`,
    '--chunk=base:1',
    ...program.chunks.flatMap(({ code }, at) => [`--js=${write(`input${at}.js`, code)}`, `--chunk=chunk${at}:1:base`]),
    `--chunk_output_path_prefix=${placed('output-')}`,
    ...(program.chunks[0]?.maps ? ['--create_source_map=%outname%.map'] : []),
  ];
  // As arguments of their own, paths and the user's flags are free of the quoting rules of flag files.
  if (isElsewhere) return [...flags, `--js_module_root=${folder}`, ...options.closureFlags];
  return [`--flagfile=${write('flags.txt', flags.join('\n'))}`];
}

/** Runs ADVANCED once over all chunks. */
export async function optimise(program: ShieldedProgram, options: CompilerOptions): Promise<Mapped[]> {
  let workplace: Workplace | undefined;
  try {
    const { folder } = (workplace = new Workplace());
    const cwd = options.closureFlags.length > 0 ? options.cwd : folder;
    const result = await runCompiler(writeInputs(folder, program, options), cwd, (compiler) =>
      workplace!.track(compiler),
    );
    const failure = compilerFailure(result, options);
    if (failure) throw failure;
    const read = (name: string): string => fs.readFileSync(path.join(folder, `output-${name}`), 'utf8');
    return program.chunks.map(({ maps }, at) => ({
      // The first chunk gets Closure's own scratch variable, which any other may use.
      code: read(`chunk${at}.js`) + read('base.js'),
      maps: maps && [
        { ...JSON.parse(read(`chunk${at}.js.map`)), sourcesContent: undefined } as SourceMapInput,
        ...maps,
      ],
    }));
  } catch (error) {
    if (!(error instanceof Error) || !('syscall' in error)) throw error;
    throw inputError('compiler-failed', `cannot exchange files with Closure Compiler: ${error.message}`, {
      remedy: 'make room in the temporary folder, or point TMPDIR at another',
    });
  } finally {
    workplace?.close();
  }
}
