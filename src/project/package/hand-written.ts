// package.json also names files that are not built, such as a command that only loads `dist/cli.js`.
import path from 'node:path';
import ignore from 'ignore';
import ts from '#typescript';
import { isRelative } from '../imports/external.js';
import { writtenFiles } from './output-record.js';
import { ancestors, isFile, isInside, toPosix, withoutExtension } from '../paths.js';
import type { Mention } from './published.js';
import { readText } from '../read-text.js';
import { sourceWithStem, type Layout } from './source-of-output.js';

const BUILD_FOLDER = /^(dist([-_.].*|ribution)?|build|out(put)?|_?(f?esm?\d*|cjs|commonjs|umd))$/;

function isIgnoredByGit(file: string): boolean {
  for (const folder of ancestors(path.dirname(file))) {
    const rules = path.join(folder, '.gitignore');
    const relative = toPosix(path.relative(folder, file));
    // Where the whole package is ignored, as in a scratch folder, that tells nothing about one file.
    const isOnlyFile = (): boolean => {
      const list = ignore().add(readText(rules));
      const manifest = ancestors(path.dirname(file)).find((each) => isFile(path.join(each, 'package.json'))) ?? folder;
      const own = toPosix(path.relative(folder, path.join(manifest, 'package.json')));
      return list.ignores(relative) && !(isInside(folder, manifest) && list.ignores(own));
    };
    if (isFile(rules) && isOnlyFile()) return true;
    if (ts.sys.directoryExists(path.join(folder, '.git'))) break;
  }
  return false;
}

/** Tells the files that an earlier run of closurize wrote, and that nobody has changed since. */
export function ownOutputTest(root: string): (file: string) => boolean {
  const byFolder = new Map<string, Set<string>>();
  const writtenIn = (folder: string): Set<string> =>
    byFolder.get(folder) ?? byFolder.set(folder, new Set(writtenFiles(folder))).get(folder)!;
  return (file) =>
    ancestors(path.dirname(file)).some(
      (folder) => (isInside(root, folder) || folder === path.dirname(file)) && writtenIn(folder).has(file),
    );
}

/** Tells the files that exist, and show no sign that a build wrote them. Such a file is never replaced. */
export function handWrittenTest({ root }: Layout, options: ts.CompilerOptions): (file: string) => boolean {
  const isOwnOutput = ownOutputTest(root);
  const outDirs = [options.outDir, options.declarationDir].filter((folder) => folder && !isInside(folder, root));
  return (file) =>
    isFile(file) &&
    !BUILD_FOLDER.test(path.relative(root, path.dirname(file)).split(path.sep)[0]!) &&
    !outDirs.some((folder) => isInside(folder!, file)) &&
    !sourceWithStem(withoutExtension(file)) &&
    !isOwnOutput(file) &&
    !isFile(`${file}.map`) &&
    !isIgnoredByGit(file);
}

/** The files that a hand-written script loads, which the package needs as much as the script. It runs at `place`. */
export function filesLoadedBy(wrapper: string, place = wrapper): Mention[] {
  const text = readText(wrapper);
  return ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }): Mention[] => {
    if (!isRelative(fileName)) return [];
    const stem = path.resolve(place, '..', fileName);
    const completions = [`${stem}.js`, path.join(stem, 'index.js')];
    const namesFolder = BUILD_FOLDER.test(path.basename(stem)) || /(^|\/)(lib|\.\.?)?$/.test(fileName);
    const file = path.extname(fileName) ? stem : (completions.find(isFile) ?? completions[namesFolder ? 1 : 0]!);
    const isRequired = /\brequire\s*\(\s*$/.test(text.slice(0, pos));
    return [{ file, field: 'wrapper', conditions: isRequired ? ['require'] : [] }];
  });
}
