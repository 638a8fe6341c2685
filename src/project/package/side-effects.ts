// `sideEffects` in package.json names published files, so each of its patterns also stands for their sources.
import path from 'node:path';
import picomatch from 'picomatch';
import ts from '#typescript';
import { readJsonObject } from '../typescript/parse.js';
import { isFile, isInNodeModules, isInside, isSourcePath, toPosix, withoutExtension } from '../paths.js';
import type { Project } from '../project.js';
import { sourceStems } from './source-of-output.js';

type Test = (file: string) => boolean;

function globsOf(declared: readonly unknown[]): string[] {
  return declared
    .filter((glob) => typeof glob === 'string' && glob !== '')
    .map((glob) => (String(glob).includes('/') ? String(glob).replace(/^\.\//, '') : `**/${glob}`));
}

function matcher(root: string, globs: string[]): Test {
  const matches = picomatch(globs, { dot: true });
  return (file) => matches(toPosix(path.relative(root, file)));
}

function testFor(root: string, declared: unknown): Test {
  if (!Array.isArray(declared)) return () => declared !== false;
  const globs = globsOf(declared);
  const stems = globs
    .filter((glob) => !isSourcePath(glob))
    .flatMap((glob) => sourceStems(path.join(root, glob.replace(/\.\{[cmjs,]+\}$|\.\*(js)?$/, '.js')), { root }))
    .flatMap((stem) => [stem, path.join(stem, 'index')])
    .map((stem) => toPosix(path.relative(root, stem)));
  const [isNamed, isSourceOfNamed] = [matcher(root, globs), matcher(root, stems)];
  return (file) => isNamed(file) || (isSourcePath(file) && isSourceOfNamed(withoutExtension(file)));
}

/** Whether a file may be needed for its effects alone, by the `sideEffects` field of the nearest package.json. */
export function sideEffectsTest(): Test {
  const byFolder = new Map<string, Test>();
  const testIn = (folder: string): Test => {
    let test = byFolder.get(folder);
    if (test) return test;
    const manifest = path.join(folder, 'package.json');
    if (isFile(manifest)) test = testFor(folder, readJsonObject(manifest, 'bad-package-json').sideEffects);
    else test = path.dirname(folder) === folder ? () => true : testIn(path.dirname(folder));
    byFolder.set(folder, test);
    return test;
  };
  return (file) => testIn(path.dirname(file))(file);
}

/** The files that a source imports for nothing but their effects. */
function importedForEffects({ sources, importsOf }: Project): Set<string | undefined> {
  const isBare = ({ parent }: ts.Node): boolean => !!parent && ts.isImportDeclaration(parent) && !parent.importClause;
  const imports = [...sources].flatMap(importsOf).filter(({ specifier }) => isBare(specifier));
  return new Set(imports.map(({ resolvedFile }) => resolvedFile));
}

/**
 * Like `sideEffectsTest`, for a build. A published script that has effects may hold those of any source, and
 * `import './register.js'` runs under tsc whatever package.json says.
 */
export function sideEffectsInBuild(project: Project): Test {
  const { root, sideEffects } = project.manifest;
  const isDeclared = sideEffectsTest();
  const scripts = project.targets.scripts.flatMap(({ targets }) => targets.map((target) => target.path));
  const publishesEffects = Array.isArray(sideEffects) && scripts.some(matcher(root, globsOf(sideEffects)));
  const needed = importedForEffects(project);
  for (const { file } of project.entries) needed.add(file.fileName);
  return (file) =>
    needed.has(file) || isDeclared(file) || (publishesEffects && isInside(root, file) && !isInNodeModules(file));
}
