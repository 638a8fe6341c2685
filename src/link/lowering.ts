// Bundled JavaScript may use newer syntax than tsconfig's target. TypeScript lowers it, as it does the sources.
import { parse, type ecmaVersion } from 'acorn';
import type { Plugin } from 'rollup';
import ts from '#typescript';
import { targetYear } from '../project/typescript/compiler-options.js';
import type { Project } from '../project/project.js';

/** From ES2022 on, TypeScript lowers only `using`, decorators and auto-accessors. */
const LAST_YEAR_WITH_NEW_SYNTAX = 2022;
const MAY_BE_NEWER = /\busing\s+[\w$]+\s*=|\baccessor\s+[\w$#]+\s*[=;]|^\s*@\w/m;

function meetsTarget(code: string, year: number): boolean {
  if (year >= LAST_YEAR_WITH_NEW_SYNTAX && !MAY_BE_NEWER.test(code)) return true;
  try {
    parse(code, { ecmaVersion: year as ecmaVersion, sourceType: 'module' });
    return true;
  } catch {
    return false;
  }
}

export function loweringPlugin(project: Project, isEmitted: (id: string) => boolean, withMaps: boolean): Plugin {
  const { target, jsx, jsxFactory, jsxFragmentFactory, jsxImportSource } = project.program.getCompilerOptions();
  const compilerOptions: ts.CompilerOptions = {
    ...{ target, jsx, jsxFactory, jsxFragmentFactory, jsxImportSource },
    module: ts.ModuleKind.Preserve,
    useDefineForClassFields: true,
    verbatimModuleSyntax: true,
    sourceMap: withMaps,
  };
  return {
    name: 'lowering',
    transform(code, id) {
      if (isEmitted(id) || !/\.[cm]?jsx?$/.test(id)) return null;
      if (!id.endsWith('x') && meetsTarget(code, targetYear(project.syntaxTarget))) return null;
      const lowered = ts.transpileModule(code, { compilerOptions, fileName: 'module.jsx', reportDiagnostics: true });
      // The linker reports a syntax error, with its position.
      if (lowered.diagnostics?.some(({ file }) => file)) return null;
      return {
        code: lowered.outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ''),
        map: lowered.sourceMapText ?? null,
      };
    },
  };
}
