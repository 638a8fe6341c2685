// Where bundled code differs between platforms, the sources are compiled once for each. Scripts from two compilations
// share no chunk, and so no state. So a script that is the same on every platform joins the others of its format.
import ts from '#typescript';
import { warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import type { Chunk } from '../link/link.js';
import type { Platform } from '../project/options/options.js';
import { displayPath } from '../project/paths.js';
import type { Project } from '../project/project.js';
import type { ScriptSet, ScriptTarget } from '../project/package/targets.js';
import { importedChunks } from './chunk-paths.js';

/** Scripts, and the platform whose compilation they come from. */
export interface Scheduled extends ScriptSet {
  compiledFor: Platform;
}

function chunkOf({ source }: ScriptTarget, chunks: readonly Chunk[]): Chunk {
  return chunks.find(({ entry }) => entry?.file.fileName === source)!;
}

/** Gives each script a compilation. `chunks` are those of the first, which is for the project's platform. */
export function schedule(project: Project, chunks: readonly Chunk[]): Scheduled[] {
  const sets = project.targets.scripts;
  const differs = (target: ScriptTarget): boolean => chunkOf(target, chunks).dependsOnPlatform;
  return sets.flatMap((set) => {
    const differing = sets.filter(({ format, targets }) => format === set.format && targets.some(differs));
    const imported = differing.filter(({ targets }) => targets.some((each) => differs(each) && each.subpaths?.length));
    const host = imported.find(({ platform }) => platform === set.platform) ?? imported[0] ?? differing[0] ?? project;
    const compiledFor = (target: ScriptTarget): Platform => (differs(target) ? set : host).platform;
    return [...new Set(set.targets.map(compiledFor))].map((platform) => ({
      ...set,
      targets: set.targets.filter((target) => compiledFor(target) === platform),
      compiledFor: platform,
    }));
  });
}

/** A class or a variable of which two copies could be told apart. */
function stateOf(file: ts.SourceFile): ts.Node | undefined {
  const isState = ({ initializer: value, parent }: ts.VariableDeclaration): boolean =>
    !(parent.flags & ts.NodeFlags.Const) || (!!value && !ts.isLiteralExpression(value) && !ts.isFunctionLike(value));
  return file.statements.flatMap((statement): ts.Node | ts.Node[] => {
    if (ts.isClassDeclaration(statement)) return statement.name ?? statement;
    if (!ts.isVariableStatement(statement)) return [];
    return statement.declarationList.declarations.filter(isState).map(({ name }) => name);
  })[0];
}

function filesBehind(target: ScriptTarget, chunks: readonly Chunk[]): Set<string> {
  const reached = new Set([chunkOf(target, chunks)]);
  for (const chunk of reached) for (const other of importedChunks(chunk, chunks)) reached.add(other);
  return new Set([...reached].flatMap(({ modules }) => modules.map(({ file }) => file)));
}

/** Warns where a consumer can load two scripts that each hold a copy of some state. */
export function duplicatedState(project: Project, chunks: readonly Chunk[], sets: readonly Scheduled[]): Diagnostic[] {
  if (sets.every(({ compiledFor }) => compiledFor === sets[0]!.compiledFor)) return [];
  const scripts = sets
    .filter(({ format }) => format === 'esm' || format === 'cjs')
    .flatMap(({ format, compiledFor, targets }) => targets.map((target) => ({ ...target, format, compiledFor })))
    .filter(({ subpaths }) => subpaths?.length)
    .map((script) => ({ ...script, files: filesBehind(script, chunks) }));
  const warnings = new Map<ts.Node, Diagnostic>();
  for (const script of scripts.filter(({ onlyOn }) => onlyOn)) {
    const alike = scripts.filter(({ format }) => format === script.format);
    const covered = alike.flatMap(({ onlyOn, subpaths }) => (onlyOn === script.onlyOn ? subpaths! : []));
    const loadedBeside = alike.filter(
      ({ onlyOn, subpaths }) => !onlyOn && !subpaths!.every((subpath) => covered.includes(subpath)),
    );
    for (const other of loadedBeside.filter(({ compiledFor }) => compiledFor !== script.compiledFor)) {
      const shared = [...script.files].filter((file) => other.files.has(file));
      const [state] = shared
        .flatMap((file) => project.program.getSourceFile(file) ?? [])
        .flatMap((file) => stateOf(file) ?? []);
      if (!state) continue;
      const [first, second] = [script, other].map(({ path }) => displayPath(path));
      const message = `${first} and ${second} each have a copy of this, as what is bundled differs between platforms`;
      const remedy = `give both a "${script.onlyOn}" condition in package.json, or leave what differs to --external`;
      warnings.set(state, warning('duplicated-state', message, { span: spanOf(state), remedy }));
    }
  }
  return [...warnings.values()];
}
