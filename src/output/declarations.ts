// Each script gets a declaration file beside it, and what that reaches goes under `_types/`:
//
//   index.js   index.d.ts    export { Box } from './_types/shapes/box.js';
//   index.cjs  index.d.cts   export { Box } from './_types/shapes/box.cjs';
//
// Every format has a tree of its own, because under `nodenext` a file's extension decides its module system.
import path from 'node:path';
import MagicString from 'magic-string';
import ts from '#typescript';
import type { Format } from '../project/options.js';
import { toPosix, withoutExtension } from '../project/paths.js';
import type { Entry, Project } from '../project/project.js';
import { loadDeclarationFile, type DeclarationFile } from './declarations/links.js';
import type { OutputFile } from './write.js';

export interface Script {
  entry: Entry;
  format: Format;
  /** Relative to the output folder. */
  path: string;
}

const SHARED_FOLDER = '_types';

function declarationPath(script: string): string {
  return script.replace(/\.([cm]?)js$/, '.d.$1ts');
}

function relativePath(from: string, to: string): string {
  return path.posix.relative(path.posix.dirname(from), to).replace(/^(?!\.\.\/)/, './');
}

/** The file's `export =`, if it has one. */
function exportAssignment(syntax: ts.SourceFile): ts.ExportAssignment | undefined {
  return syntax.statements.filter(ts.isExportAssignment).find(({ isExportEquals }) => isExportEquals);
}

/** Places are the paths of the scripts, real or not, that declarations describe, since imports name those. */
class DeclarationTree {
  readonly #loaded = new Map<string, DeclarationFile>();
  readonly #fileAt = new Map<string, string>();
  readonly #placeOf = new Map<string, string>();

  constructor(private readonly project: Project) {}

  load(file: string): DeclarationFile {
    if (!this.#loaded.has(file)) this.#loaded.set(file, loadDeclarationFile(this.project, file));
    return this.#loaded.get(file)!;
  }

  put(file: string, place: string): void {
    this.#fileAt.set(place, file);
    this.#placeOf.set(file + path.extname(place), place);
  }

  /** Where a file goes in the tree of another. Globals have one place for all trees, or they would be declared twice. */
  placeFor(file: string, referrer: string): string {
    const declarations = this.load(file);
    const isGlobal = !ts.isExternalModule(declarations.syntax);
    const extension = exportAssignment(declarations.syntax) ? '.cjs' : isGlobal ? '.js' : path.extname(referrer);
    if (!this.#placeOf.has(file + extension)) {
      const stem = `${SHARED_FOLDER}/${this.#stemOf(file)}`;
      let place = stem + extension;
      for (let count = 2; this.#fileAt.has(place); count++) place = `${stem}-${count}${extension}`;
      this.put(file, place);
    }
    return this.#placeOf.get(file + extension)!;
  }

  /** Printing a file places those that it links to, and the loop goes on to them. */
  printAll(): OutputFile[] {
    const outputs: OutputFile[] = [];
    for (const [place, file] of this.#fileAt) {
      const target = declarationPath(place);
      const isInPlace = path.resolve(this.project.options.outDir, target) === path.resolve(file);
      if (!isInPlace) outputs.push({ path: target, text: this.#print(this.load(file), place) });
    }
    return outputs;
  }

  #stemOf(file: string): string {
    return toPosix(path.relative(this.project.manifest.root, withoutExtension(file)))
      .replace(/^.*node_modules\/|^(\.\.\/)+/, '_packages/')
      .replace(/^src\//, '')
      .replace(/["'#?:]/g, '_');
  }

  #print({ syntax, links, removals, globalFiles, typePackages }: DeclarationFile, place: string): string {
    const text = new MagicString(syntax.text);
    const pathTo = (file: string): string => relativePath(place, this.placeFor(file, place));
    for (const { pos, end, file } of links) text.overwrite(pos, end, JSON.stringify(pathTo(file)));
    for (const { pos, end } of removals) text.remove(pos, end);
    // As an ES module, an entry gives what it assigns as its default export.
    const assignment = place.endsWith('.cjs') ? undefined : exportAssignment(syntax);
    if (assignment) text.overwrite(assignment.getStart(), assignment.expression.getStart(), 'export default ');
    const written = syntax.typeReferenceDirectives.map(({ fileName }) => fileName);
    const references = [
      ...[...typePackages].filter((name) => !written.includes(name)).map((name) => `types="${name}"`),
      ...[...globalFiles].map((file) => `path="${declarationPath(pathTo(file))}"`),
    ];
    return references.map((reference) => `/// <reference ${reference} />\n`).join('') + text.toString();
  }
}

function hasDefaultExport({ checker, program }: Project, file: string): boolean {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file)!);
  return module !== undefined && checker.tryGetMemberInModuleExports('default', module) !== undefined;
}

/** An IIFE puts the entry's exports on a global. */
function describeIife(project: Project, tree: DeclarationTree, file: string, script: string): string {
  const declarations = tree.load(file);
  const target = relativePath(script, tree.placeFor(file, script));
  const { statements } = declarations.syntax;
  if (!ts.isExternalModule(declarations.syntax) || statements.some(ts.isNamespaceExportDeclaration)) {
    return `/// <reference path="${declarationPath(target)}" />\n`;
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

export function emitDeclarations(project: Project, scripts: readonly Script[]): OutputFile[] {
  const tree = new DeclarationTree(project);
  const surfaceOf = (entry: Entry): string =>
    ((entry === project.entries[0] && project.typesFile) || entry.file).fileName;
  for (const script of scripts) if (script.format !== 'iife') tree.put(surfaceOf(script.entry), script.path);
  const iifes = scripts
    .filter(({ format }) => format === 'iife')
    .map((script) => ({
      path: declarationPath(script.path),
      text: describeIife(project, tree, surfaceOf(script.entry), script.path),
    }));
  return [...iifes, ...tree.printAll()];
}
