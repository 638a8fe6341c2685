import { parse, type Comment } from 'acorn';
import ts from '#typescript';
import { keepFunctionNames } from '../emit/function-names.js';
import { respell } from '../emit/respell.js';
import { isVariableName } from '../jsdoc/identifiers.js';
import { applyDefines } from '../link/defines.js';
import type { Mapped } from '../syntax/edits.js';
import { revealImports } from '../link/hidden-imports.js';
import type { Verdicts } from '../names/verdicts.js';
import { toModuleSyntax } from '../project/typescript/module-syntax.js';
import { readJson } from '../project/json.js';
import { PRESERVING } from '../project/imports/node-interop.js';
import type { Project } from '../project/project.js';
import { FILE_SYSTEM } from '../project/imports/resolver.js';
import { markOuterNames, unhideOuterNames } from './lower/field-scope.js';
import type { JoinedScript } from './modules/joined-scripts.js';
import { keepStatementCalls, listPackageExports, lowerRegExps, markArities } from './lower/expressions.js';
import { accessorNames, lowerFields } from './lower/fields.js';
import { lowerCasts, lowerDeclarations } from './lower/types.js';
import { markDeclarations, Marks } from './comments/marks.js';
import { renameGoog } from './lower/rename-goog.js';
import type { Spellings } from './spellings.js';
import { unparsable } from './unsupported.js';

export const SET_NAME = 'closurize$setName';

/** A source as JavaScript that the stock compiler reads, with marks where its JSDoc is to go. */
export interface Emitted extends Mapped {
  source: ts.SourceFile;
  /** Set if the source is JavaScript. */
  script?: JoinedScript;
  /** The JavaScript, parsed again. */
  output: ts.SourceFile;
  comments: Comment[];
  marks: Marks;
}

/**
 * The same files under other options. At ES2021 TypeScript lowers `#private`, static blocks, `using` and decorators,
 * which Closure rejects or gets wrong. Below that it would spell more names as strings, so Closure does the rest.
 */
function loweringProgram(project: Project): ts.Program {
  const given = project.program.getCompilerOptions();
  const options = { ...given, ...PRESERVING, target: ts.ScriptTarget.ES2021, importHelpers: false, noCheck: true };
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    ...FILE_SYSTEM,
    getCurrentDirectory: () => project.options.cwd,
    getDefaultLibFileName: () => ts.getDefaultLibFilePath(given),
    getSourceFile: (file) => project.program.getSourceFile(file),
    resolveModuleNameLiterals: (specifiers, _importer, _reference, _options, file) =>
      specifiers.map(({ text }) => {
        const found = project.importsOf(file).find(({ specifier }) => specifier.text === text)?.resolvedFile;
        const extension = /(\.d)?\.\w+$/.exec(found ?? '')?.[0] ?? '';
        return { resolvedModule: found ? { resolvedFileName: found, extension } : undefined };
      }),
  };
  return ts.createProgram({ rootNames: project.program.getRootFileNames(), options, host });
}

/** Parsed at run time, so that no key is renamed and `__proto__` stays a key. */
function jsonModule(file: ts.SourceFile): string {
  const value = readJson(file.fileName);
  const keys = value && typeof value === 'object' && !Array.isArray(value) ? Object.keys(value) : [];
  const named = keys.filter((key) => isVariableName(key) && key !== 'JSON' && key !== 'json$');
  return [
    `const json$ = JSON.parse(${JSON.stringify(JSON.stringify(value))});`,
    'export default json$;',
    ...named.map((key) => `export const ${key} = json$[${JSON.stringify(key)}];`),
    '',
  ].join('\n');
}

/** Takes the steps that a build takes as it links, and parses the result. */
function prepared(
  project: Project,
  source: ts.SourceFile,
  marks: Marks,
  emitted: Mapped,
  script?: JoinedScript,
): Emitted {
  const isForClosure = script?.isForClosure ?? false;
  const isModule = script ? !isForClosure : ts.isExternalModule(source);
  const comments: Comment[] = [];
  // The wrapper has the hashbang.
  const text = emitted.code.replace(/^#!.*|\/\/# sourceMappingURL=.*\s*$/g, '');
  let module: Mapped = { ...emitted, code: text };
  try {
    module = unhideOuterNames(module.code)?.after(module) ?? module;
    module = revealImports(project, module.code, source.fileName)?.after(module) ?? module;
    module = applyDefines(module.code, project.options.define)?.after(module) ?? module;
    if (isModule && !isForClosure) module = renameGoog(module.code)?.after(module) ?? module;
    parse(module.code, { ecmaVersion: 'latest', sourceType: 'module', onComment: comments });
  } catch (error) {
    throw error instanceof SyntaxError ? unparsable(source, module, error) : error;
  }
  const output = ts.createSourceFile('output.js', module.code, ts.ScriptTarget.Latest, true);
  // Closure would take a module with neither imports nor exports for a script, whose variables are global.
  if (isModule && !ts.isExternalModule(output))
    return prepared(project, source, marks, { ...emitted, code: `${text}\nexport {};\n` }, script);
  return { ...module, source, output, comments, marks, script };
}

export function emitSources(
  project: Project,
  scripts: readonly JoinedScript[],
  verdicts: Verdicts,
  spellings: Spellings,
): Emitted[] {
  const { checker } = project;
  const program = loweringProgram(project);
  const accessors = accessorNames(project);
  const respelling = respell(checker, spellings.respelled, spellings.of);
  const claimsPurity = [...project.sources].some(({ text }) => text.includes('@nosideeffects'));
  const emit = (source: ts.SourceFile, marks: Marks): Mapped => {
    const module: Mapped = { code: '' };
    const write = (name: string, text: string): void => {
      if (name.endsWith('.map')) module.maps = [{ ...JSON.parse(text), sources: ['source.ts'], sourceRoot: undefined }];
      else module.code = text;
    };
    program.emit(source, write, undefined, false, {
      before: [
        lowerDeclarations(project, marks),
        ...(claimsPurity ? [keepStatementCalls(checker)] : []),
        lowerRegExps,
        lowerCasts(marks),
        keepFunctionNames(verdicts.functionNames, SET_NAME),
        respelling,
        markArities(verdicts),
        markOuterNames,
      ],
      after: [
        lowerFields(project, accessors),
        markDeclarations(marks),
        toModuleSyntax(checker),
        listPackageExports(project),
      ],
    });
    return module;
  };
  return [
    ...[...project.sources].map((source) => {
      const marks = new Marks(source);
      const emitted = source.fileName.endsWith('.json') ? { code: jsonModule(source) } : emit(source, marks);
      return prepared(project, source, marks, emitted);
    }),
    ...scripts.map((script) =>
      prepared(project, script.source, new Marks(script.source), { code: script.source.text, maps: [] }, script),
    ),
  ];
}
