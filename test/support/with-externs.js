import { expect } from 'chai';
import { runCompiler } from '../../dist/closure/compiler.js';
import { makeFolder } from './folder.js';

/** Compiles a script against externs. Warnings come back as data. */
export async function compile(externsTexts, script, flags = []) {
  const files = Object.fromEntries(externsTexts.map((text, at) => [`${at}.externs.js`, text]));
  const folder = makeFolder({ ...files, 'script.js': script });
  const given = Object.keys(files).map((name) => `--externs=${name}`);
  const { stdout, stderr } = await runCompiler(
    ['-O', 'ADVANCED', '-W', 'VERBOSE', '--error_format=JSON', ...flags, ...given, '--js=script.js'],
    folder,
  );
  expect(stderr).not.to.contain('INTERNAL COMPILER ERROR');
  return { code: stdout, warnings: JSON.parse(stderr || '[]').filter(({ level }) => level !== 'info') };
}

/** The warnings of a script in which each line that should draw one ends in `// wrong`, less those. */
export function surprises(script, warnings) {
  const lines = script.split('\n');
  const isExpected = ({ source, line }) => source === 'script.js' && lines[line - 1].endsWith('// wrong');
  const missed = lines.filter((text, at) => text.endsWith('// wrong') && !warnings.some(({ line }) => line === at + 1));
  return [
    ...warnings
      .filter((each) => !isExpected(each))
      .map(({ source, line, description }) => `${source}:${line} ${description}`),
    ...missed.map((text) => `no warning: ${text}`),
  ];
}
