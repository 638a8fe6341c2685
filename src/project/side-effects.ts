import path from 'node:path';
import picomatch from 'picomatch';
import { readJsonObject } from './parse.js';

type Test = (file: string) => boolean;

function testFor(root: string, declared: unknown): Test {
  if (!Array.isArray(declared)) return () => declared !== false;
  const globs = declared.map((glob: string) => (glob.includes('/') ? glob.replace(/^\.\//, '') : `**/${glob}`));
  const matches = picomatch(globs, { dot: true });
  return (file) => matches(path.relative(root, file).replaceAll(path.sep, '/'));
}

/** Whether a file may be needed for its effects alone, by the `sideEffects` field of the nearest package.json. */
export function sideEffectsTest(): Test {
  const byFolder = new Map<string, Test>();
  const testIn = (folder: string): Test => {
    let test = byFolder.get(folder);
    if (test) return test;
    try {
      test = testFor(folder, readJsonObject(path.join(folder, 'package.json'), 'bad-package-json').sideEffects);
    } catch {
      test = path.dirname(folder) === folder ? () => true : testIn(path.dirname(folder));
    }
    byFolder.set(folder, test);
    return test;
  };
  return (file) => testIn(path.dirname(file))(file);
}
