// Each script gets a declaration file beside it, and what that reaches goes under `_types/`:
//
//   index.js   index.d.ts    export { Box } from './_types/shapes/box.js';
//   index.cjs  index.d.cts   export { Box } from './_types/shapes/box.cjs';
//
// Every format has a tree of its own, because under `nodenext` a file's extension decides its module system.
import path from 'node:path';
import MagicString from 'magic-string';
import ts from '#typescript';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { toPosix, withoutExtension } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { declarationPathOf, type DeclarationTarget } from '../project/package/targets.js';
import { specifierBetween } from './chunk-paths.js';
import { loadDeclarationFile, type DeclarationFile } from './declarations/links.js';
import type { OutputFile } from './write.js';

const SHARED_FOLDER = '_types';

/** The path of the script, real or not, that a declaration file describes. Imports name that. */
interface Place {
  script: string;
  /** The folder whose `_types/` holds what it reaches. */
  folder: string;
}

function placeOf({ path: file, folder }: DeclarationTarget): Place {
  return { script: file.replace(/\.d\.([cm]?)ts$/, '.$1js'), folder };
}

/** The file's `export =`, if it has one. */
function exportAssignment(syntax: ts.SourceFile): ts.ExportAssignment | undefined {
  return syntax.statements.filter(ts.isExportAssignment).find(({ isExportEquals }) => isExportEquals);
}

class DeclarationTree {
  readonly #loaded = new Map<string, DeclarationFile>();
  readonly #placed = new Map<string, Place & { file: string }>();
  readonly #scriptOf = new Map<string, string>();

  constructor(private readonly project: Project) {}

  get errors(): Diagnostic[] {
    return [...this.#loaded.values()].flatMap(({ errors }) => errors);
  }

  load(file: string): DeclarationFile {
    if (!this.#loaded.has(file)) this.#loaded.set(file, loadDeclarationFile(this.project, file));
    return this.#loaded.get(file)!;
  }

  put(file: string, place: Place): void {
    const key = [file, place.folder, path.extname(place.script)].join('\0');
    this.#placed.set(place.script, { ...place, file });
    if (!this.#scriptOf.has(key)) this.#scriptOf.set(key, place.script);
  }

  /** Where a file goes in the tree of another. Globals have one place for all trees, or they would be declared twice. */
  scriptFor(file: string, referrer: Place): string {
    const { syntax } = this.load(file);
    const isGlobal = !ts.isExternalModule(syntax);
    const extension = exportAssignment(syntax) ? '.cjs' : isGlobal ? '.js' : path.extname(referrer.script);
    const { folder } = isGlobal ? this.project.targets.declarations[0]! : referrer;
    const key = [file, folder, extension].join('\0');
    if (!this.#scriptOf.has(key)) {
      const stem = path.join(folder, SHARED_FOLDER, this.#stemOf(file));
      let script = stem + extension;
      for (let count = 2; this.#placed.has(script); count++) script = `${stem}-${count}${extension}`;
      this.put(file, { script, folder });
    }
    return this.#scriptOf.get(key)!;
  }

  /** Printing a file places those that it links to, and the loop goes on to them. */
  printAll(): OutputFile[] {
    const outputs: OutputFile[] = [];
    for (const place of this.#placed.values()) {
      const target = declarationPathOf(place.script);
      if (target !== path.resolve(place.file))
        outputs.push({ path: target, text: this.#print(this.load(place.file), place) });
    }
    return outputs;
  }

  #isCommonJs({ script }: Place): boolean {
    const named = this.project.targets.declarations.find((target) => target.path === declarationPathOf(script));
    return named ? named.format === 'cjs' : script.endsWith('.cjs');
  }

  #stemOf(file: string): string {
    return toPosix(path.relative(this.project.manifest.root, withoutExtension(file)))
      .replace(/^.*node_modules\/|^(\.\.\/)+/, '_packages/')
      .replace(/^src\//, '')
      .replace(/["'#?:]/g, '_');
  }

  #print({ syntax, links, replacements, removals, globalFiles, typePackages }: DeclarationFile, place: Place): string {
    const text = new MagicString(syntax.text);
    const pathTo = (file: string): string => specifierBetween(place.script, this.scriptFor(file, place));
    for (const { pos, end, file } of links) text.overwrite(pos, end, JSON.stringify(pathTo(file)));
    for (const { pos, end, specifier } of replacements) text.overwrite(pos, end, JSON.stringify(specifier));
    for (const { pos, end } of removals) text.remove(pos, end);
    // As an ES module, an entry gives what it assigns as its default export.
    const assignment = this.#isCommonJs(place) ? undefined : exportAssignment(syntax);
    if (assignment) text.overwrite(assignment.getStart(), assignment.expression.getStart(), 'export default ');
    const written = syntax.typeReferenceDirectives.map(({ fileName }) => fileName);
    const references = [
      ...[...typePackages].filter((name) => !written.includes(name)).map((name) => `types="${name}"`),
      ...[...globalFiles].map((file) => `path="${declarationPathOf(pathTo(file))}"`),
    ];
    return references.map((reference) => `/// <reference ${reference} />\n`).join('') + text.toString();
  }
}

function hasDefaultExport({ checker, program }: Project, file: string): boolean {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file)!);
  return module !== undefined && checker.tryGetMemberInModuleExports('default', module) !== undefined;
}

/** An IIFE puts the entry's exports on a global. */
function describeIife(project: Project, tree: DeclarationTree, file: string, place: Place): string {
  const declarations = tree.load(file);
  const target = specifierBetween(place.script, tree.scriptFor(file, place));
  const { statements } = declarations.syntax;
  if (!ts.isExternalModule(declarations.syntax) || statements.some(ts.isNamespaceExportDeclaration)) {
    return `/// <reference path="${declarationPathOf(target)}" />\n`;
  }
  const from = JSON.stringify(target);
  const [name, ...outer] = project.globalName.split('.').reverse();
  if (outer.length > 0) {
    return `declare namespace ${outer.reverse().join('.')} {\n  const ${name}: typeof import(${from});\n}\n`;
  }
  const exports = exportAssignment(declarations.syntax)
    ? `import api = require(${from});\nexport = api;\n`
    : `export * from ${from};\n${hasDefaultExport(project, file) ? `export { default } from ${from};\n` : ''}`;
  return `${exports}export as namespace ${name};\n`;
}

export function emitDeclarations(project: Project): { files: OutputFile[]; errors: Diagnostic[] } {
  const { declarations } = project.targets;
  const tree = new DeclarationTree(project);
  const surfaceOf = ({ source }: DeclarationTarget): string =>
    (source === project.entries[0]!.file.fileName && project.typesFile?.fileName) || source;
  for (const target of declarations) if (target.format !== 'iife') tree.put(surfaceOf(target), placeOf(target));
  const iifes = declarations
    .filter(({ format }) => format === 'iife')
    .map((target) => ({ path: target.path, text: describeIife(project, tree, surfaceOf(target), placeOf(target)) }));
  return { files: [...iifes, ...tree.printAll()], errors: tree.errors };
}
