// The last steps for the annotated modules: the shields of a build, then all that the shields must not take for code.
import path from 'node:path';
import remapping from '@jridgewell/remapping';
import MagicString from 'magic-string';
import { MARKER, shieldModules } from '../closure/shield-modules.js';
import { NAME_HELPER } from '../emit/function-names.js';
import { edited, type Mapped } from '../syntax/edits.js';
import { toPosix } from '../project/paths.js';
import { header, importOfGoog, typeImports } from './annotate-module.js';
import { deferModule } from './modules/defer.js';
import { SET_NAME } from './emit-source.js';
import { PATHS, specifierBetween, type AnnotatedFile } from './layout.js';
import { RUNTIME } from './outside-world.js';
import type { ModuleEdit } from './modules/rewrite-imports.js';

function codeOf({ graph, module, text }: ModuleEdit): Mapped {
  const code = edited(module, text);
  if (!module.isDeferred) return code;
  const needs = graph.importsOf(module).filter(({ isDeferred }) => isDeferred);
  return deferModule(
    code,
    module.path,
    needs.map((each) => each.path),
  );
}

function withDeclarations({ module, names, declarations, goog }: ModuleEdit, shielded: Mapped): Mapped {
  const { code } = shielded;
  const text = new MagicString(code);
  declarations.expand(text);
  const importOf = (file: string, offered: string[]): string[] => {
    const used = module.isScript ? [] : offered.filter((name) => code.includes(`${name}(`));
    return used.length ? [`import { ${used.join(', ')} } from ${specifierBetween(module.path, file)};`] : [];
  };
  const support = [...importOf(PATHS.marker, [MARKER]), ...importOf(PATHS.runtime, Object.values(RUNTIME))];
  if (module.script?.isForClosure) {
    const overview = module.comments.find(({ value }) => value.includes('@fileoverview'));
    return edited(shielded, text.appendLeft(overview?.end ?? 0, support.join('')));
  }

  const calls = typeImports(module, names);
  const usesGoog = calls.length > 0 || (!module.script && /\bgoog\.(define|exportSymbol)\(/.test(code));
  const prologue = [
    header(module.comments),
    ...(usesGoog && !module.isScript ? [importOfGoog(module, goog)] : []),
    ...support,
    ...calls,
    ...(module.used.has(SET_NAME) ? [`var ${SET_NAME} = ${NAME_HELPER};`] : []),
  ];
  return edited(shielded, text.prepend(`${prologue.join('\n')}\n\n`));
}

function withSourceMap({ project, module }: ModuleEdit, { code, maps }: Mapped): AnnotatedFile[] {
  if (!maps) return [{ path: module.path, text: code }];
  const file = path.posix.basename(module.path);
  const folder = path.dirname(path.join(project.options.outDir, module.path));
  const { names, mappings } = remapping(maps as never, () => null);
  const sources = [toPosix(path.relative(folder, module.source.fileName))];
  const map = { version: 3, file, sources, sourcesContent: [module.source.text], names, mappings };
  return [
    { path: module.path, text: `${code.replace(/\n?$/, '\n')}//# sourceMappingURL=${encodeURIComponent(file)}.map\n` },
    { path: `${module.path}.map`, text: JSON.stringify(map) },
  ];
}

/** Runs once all modules are annotated, as only then is it known whose types the others need. */
export function finishModules(
  edits: readonly ModuleEdit[],
  renamed: ReadonlySet<string>,
  pinned: ReadonlySet<string>,
): AnnotatedFile[] {
  const isExempt = (at: number): boolean => edits[at]!.module.script?.isForClosure ?? false;
  const shielded = shieldModules(edits.map(codeOf), { renamed, pinned, isExempt });
  return edits.flatMap((edit, at) => withSourceMap(edit, withDeclarations(edit, shielded[at]!)));
}
