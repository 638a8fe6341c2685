import ts from '#typescript';
import type { Verdicts } from '../names/verdicts.js';
import { toModuleSyntax } from '../project/module-syntax.js';
import type { Project } from '../project/project.js';
import { nameDecoratedClasses } from './decorated-names.js';
import { inlineEnums } from './enums.js';
import { keepFunctionNames, NAME_HELPER } from './function-names.js';
import { addMarks } from './marks.js';
import { respell, type Spelling } from './respell.js';
import { shareHelpers } from './shared-helpers.js';

export interface EmittedModule {
  code: string;
  /** JSON, with the `.ts` file as its one source. */
  map?: string;
}

export const HELPERS_ID = '\0closurize-helpers';

export function emitFile(
  project: Project,
  file: ts.SourceFile,
  before: ts.TransformerFactory<ts.SourceFile>[],
  after: ts.TransformerFactory<ts.SourceFile>[] = [],
): EmittedModule {
  const module: EmittedModule = { code: '' };
  const write = (name: string, text: string): void => {
    if (name.endsWith('.map'))
      module.map = JSON.stringify({ ...JSON.parse(text), sources: [file.fileName], sourceRoot: undefined });
    else if (/\.[cm]?jsx?$/.test(name)) module.code = text.replace(/\/\/# sourceMappingURL=.*\s*$/, '');
  };
  project.program.emit(file, write, undefined, false, { before, after: [...after, toModuleSyntax(project.checker)] });
  return module;
}

/** Each source as an ES module, by file name, with the properties to rename spelled as `spelling` says. */
export function emitModules(
  project: Project,
  verdicts: Verdicts,
  spelling: Spelling,
  prefix: string,
): Map<string, EmittedModule> {
  const { level } = project.options;
  const nameHelper = `${prefix}name`;
  // Marks and names are looked up by original node, which every later transformer preserves.
  const transformers = [
    ...(level === 'advanced' ? [addMarks(verdicts)] : []),
    ...(level === 'whitespace' ? [] : [inlineEnums(project)]),
    keepFunctionNames(verdicts.functionNames, nameHelper),
    respell(project.checker, verdicts, spelling),
  ];
  const modules = new Map<string, EmittedModule>();
  for (const file of project.sources) {
    if (file.fileName.endsWith('.json')) continue;
    const after = /@\S/.test(file.text) ? [nameDecoratedClasses(nameHelper)] : [];
    modules.set(file.fileName, emitFile(project, file, transformers, after));
  }
  const helpers = shareHelpers([...modules.values()], HELPERS_ID, new Map([[nameHelper, NAME_HELPER]]));
  return modules.set(HELPERS_ID, { code: helpers });
}
