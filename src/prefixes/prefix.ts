// Each property that may be renamed gets a prefix, by which another minifier knows it:
//
//   this.value = event.value      →      this.$_value = event.value
import ts from '#typescript';
import { inputError, warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import { emitFile, type EmittedModule } from '../emit/emit.js';
import { inlineEnums } from '../emit/enums.js';
import { keepFunctionNames, NAME_HELPER } from '../emit/function-names.js';
import { respell } from '../emit/respell.js';
import type { Renamed } from '../names/verdict.js';
import { decideNames, type Verdicts } from '../names/verdicts.js';
import type { Project } from '../project/project.js';
import type { Settings } from './options.js';

export interface Prefixed {
  modules: Map<ts.SourceFile, EmittedModule>;
  /** The new names, with their prefix. */
  spellings: Set<string>;
  warnings: Diagnostic[];
}

const SET_NAME = '__closurizeName';

/** The identifiers and strings that start with the prefix. */
export function prefixedWords(file: ts.SourceFile, prefix: string): (ts.Identifier | ts.StringLiteralLike)[] {
  const words: (ts.Identifier | ts.StringLiteralLike)[] = [];
  const visit = (node: ts.Node): void => {
    if ((ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && node.text.startsWith(prefix)) words.push(node);
    ts.forEachChild(node, visit);
  };
  if (file.text.includes(prefix)) visit(file);
  return words;
}

export function parseOutput(code: string): ts.SourceFile {
  return ts.createSourceFile('output.js', code, ts.ScriptTarget.Latest);
}

/** The minifier would mangle a kept name that has the prefix, and a new name must not be one that is in use. */
function checkPrefixIsFree(project: Project, verdicts: Verdicts, prefix: string): void {
  const made = new Set(verdicts.renamed.map(({ name }) => prefix + name));
  const clash = [...project.sources]
    .flatMap((file) => prefixedWords(file, prefix))
    .find(({ text }) => !verdicts.rename.has(text) && (verdicts.keep.has(text) || made.has(text)));
  if (!clash) return;
  throw inputError('prefix-clash', `"${clash.text}" must keep its name, but starts with the prefix ${prefix}`, {
    span: spanOf(clash),
    remedy: 'give the plugin another prefix, and the minifier the same one',
  });
}

function only(verdicts: Verdicts, test: (property: Renamed) => boolean): Verdicts {
  return {
    ...verdicts,
    renamed: verdicts.renamed.filter(test),
    renamedAt: new Map([...verdicts.renamedAt].filter(([, property]) => test(property))),
  };
}

function emitAll(project: Project, verdicts: Verdicts, prefix: string): Prefixed['modules'] {
  const transformers = [
    inlineEnums(project),
    keepFunctionNames(verdicts.functionNames, SET_NAME),
    respell(project.checker, verdicts, ({ name }) => prefix + name),
  ];
  const modules: Prefixed['modules'] = new Map();
  for (const file of project.sources) {
    if (file.fileName.endsWith('.json')) continue;
    const module = emitFile(project, file, transformers);
    // A declaration is hoisted, so it can go last, where it moves no line of the source map.
    if (module.code.includes(`${SET_NAME}(`))
      module.code += `\nfunction ${SET_NAME}(target, value) { return (${NAME_HELPER})(target, value); }\n`;
    modules.set(file, module);
  }
  return modules;
}

export function prefixProject(project: Project, { prefix, privateOnly, keepTags }: Settings): Prefixed {
  // A minifier's short name could overwrite a member of an object that belongs to someone else.
  const verdicts = only(decideNames(project, { privateOnly, keepTags }), ({ exposure }) => exposure !== 'guest');
  checkPrefixIsFree(project, verdicts, prefix);
  const modules = emitAll(project, verdicts, prefix);
  const warnings = [...project.warnings, ...verdicts.warnings];

  const { lowered } = verdicts;
  if (lowered.size > 0) {
    const names = [...lowered].slice(0, 5).join(', ') + (lowered.size > 5 ? ` and ${lowered.size - 5} more` : '');
    warnings.push(
      warning('lowered-to-string', `kept, since TypeScript writes them as strings for this target: ${names}`, {
        remedy: 'set "target" in tsconfig.json to ES2022 or later',
      }),
    );
  }
  return { modules, spellings: new Set(verdicts.renamed.map(({ name }) => prefix + name)), warnings };
}
