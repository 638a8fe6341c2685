import { parse, type Comment } from 'acorn';
import ts from '#typescript';
import { keepFunctionNames } from '../emit/function-names.js';
import { isVariableName } from '../jsdoc/identifiers.js';
import type { Verdicts } from '../names/verdicts.js';
import type { Project } from '../project/project.js';
import { FILE_SYSTEM } from '../project/resolver.js';
import { keepReads } from './keep-reads.js';
import { lowerExpressions } from './lower-expressions.js';
import { accessorNames, lowerFields } from './lower-fields.js';
import { lowerCasts, lowerDeclarations } from './lower-types.js';
import { markDeclarations, Marks } from './marks.js';

export const SET_NAME = 'closurize$setName';

/** A source as JavaScript that the stock compiler reads, with marks where its JSDoc is to go. */
export interface Emitted {
  source: ts.SourceFile;
  /** The JavaScript, parsed again. */
  output: ts.SourceFile;
  comments: Comment[];
  marks: Marks;
  map?: string;
}

/**
 * The same files under other options. At ES2021 TypeScript lowers `#private`, static blocks, `using` and decorators,
 * which Closure rejects or gets wrong. Below that it would spell more names as strings, so Closure does the rest.
 */
function loweringProgram(project: Project): ts.Program {
  const given = project.program.getCompilerOptions();
  const options = { ...given, target: ts.ScriptTarget.ES2021, importHelpers: false, noCheck: true };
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
  const { config } = ts.parseConfigFileTextToJson(file.fileName, `{"value": ${file.text}\n}`);
  const value: unknown = config.value;
  const keys = value && typeof value === 'object' && !Array.isArray(value) ? Object.keys(value) : [];
  const named = keys.filter((key) => isVariableName(key) && key !== 'JSON' && key !== 'json$');
  return [
    `const json$ = JSON.parse(${JSON.stringify(JSON.stringify(value))});`,
    'export default json$;',
    ...named.map((key) => `export const ${key} = json$[${JSON.stringify(key)}];`),
    '',
  ].join('\n');
}

export function emitSources(project: Project, verdicts: Verdicts): Emitted[] {
  const program = loweringProgram(project);
  const accessors = accessorNames(project);
  return [...project.sources].map((source) => {
    const marks = new Marks(source);
    let code = '';
    let map: string | undefined;
    const write = (name: string, text: string): void => {
      if (name.endsWith('.map')) map = text;
      else code = text.replace(/\/\/# sourceMappingURL=.*\s*$/, '');
    };
    if (source.fileName.endsWith('.json')) code = jsonModule(source);
    else {
      program.emit(source, write, undefined, false, {
        before: [
          lowerDeclarations(project, marks),
          keepReads(verdicts),
          lowerExpressions(project),
          lowerCasts(marks),
          keepFunctionNames(verdicts.functionNames, SET_NAME),
        ],
        after: [lowerFields(project, accessors), markDeclarations(marks)],
      });
    }
    const comments: Comment[] = [];
    parse(code, { ecmaVersion: 'latest', sourceType: 'module', onComment: comments });
    const output = ts.createSourceFile('output.js', code, ts.ScriptTarget.Latest, true);
    return { source, output, comments, marks, map };
  });
}
