import ts from '#typescript';
import { toModuleSyntax } from '../project/typescript/module-syntax.js';
import { preservingModules } from '../project/imports/node-interop.js';
import type { Project } from '../project/project.js';
import { nameDecoratedClasses } from './decorated-names.js';
import { nameDefaultExports } from './default-names.js';
import { inlineEnums } from './enums.js';
import { NAME_HELPER } from './function-names.js';
import { addMarks } from './marks.js';
import { writeNamespacePlaceholders, writePlaceholders, type Placeholders } from './placeholders.js';
import { reusing } from './reuse.js';
import { shareHelpers } from './shared-helpers.js';
import { carryTables } from './tables.js';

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
  const transformers = { before, after: [...after, toModuleSyntax(project.checker)] };
  preservingModules(project.program, () => project.program.emit(file, write, undefined, false, transformers));
  return module;
}

/** Each source as an ES module, by file name. */
export function emitModules(project: Project, prefix: string, placeholders: Placeholders): Map<string, EmittedModule> {
  const { level } = project.options;
  const nameHelper = `${prefix}name`;
  const transformers = [
    carryTables(project.data),
    ...(level === 'advanced' ? [addMarks()] : []),
    ...(level === 'whitespace' ? [] : [inlineEnums(project)]),
    ...writePlaceholders(project.checker, placeholders),
  ];
  const after = [writeNamespacePlaceholders(placeholders), nameDefaultExports(`${prefix}default`)];
  const emit = reusing(project, prefix, placeholders, (file) =>
    emitFile(project, file, transformers, /@\S/.test(file.text) ? [nameDecoratedClasses(nameHelper), ...after] : after),
  );
  const scripts = [...project.sources].filter(({ fileName }) => !fileName.endsWith('.json'));
  const modules = new Map(scripts.map((file) => [file.fileName, emit(file)]));
  const helpers = shareHelpers([...modules.values()], HELPERS_ID, new Map([[nameHelper, NAME_HELPER]]));
  return modules.set(HELPERS_ID, { code: helpers });
}
