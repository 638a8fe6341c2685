// Each folder of fixtures/hazards is a small library. Built, it must behave as tsc's output does, and lose every name
// that contains "Hidden", except those on a line that starts with "// Stays:".
//
// options.json holds compiler options. Cases with the same options share a build, unless they have a line that starts
// with "// Alone:", or ALONE=1 is set.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { compare } from './support/compare.js';
import { readFiles } from './support/folder.js';

const FIXTURES = fileURLToPath(new URL('fixtures/hazards', import.meta.url));

const cases = fs.readdirSync(FIXTURES).map((name) => {
  const files = readFiles(path.join(FIXTURES, name));
  const options = files['options.json'] ?? '{}';
  const isAlone = process.env.ALONE || /^\/\/ Alone:/m.test(files['index.ts']);
  return { name, files, options, batch: isAlone ? name : options };
});

const builds = new Map();

function outcomesOf({ batch, options }) {
  const libraries = cases.filter((each) => each.batch === batch).map(({ name, files }) => [name, files]);
  if (!builds.has(batch)) builds.set(batch, compare(Object.fromEntries(libraries), JSON.parse(options)));
  return builds.get(batch);
}

describe('hazards', () => {
  for (const each of cases) {
    it(each.name, async () => {
      const { expected, actual, code } = (await outcomesOf(each))[each.name];
      expect(expected, 'the output of tsc').to.have.key('returned');
      expect(actual).to.deep.equal(expected);
      const staying = /^\/\/ Stays: (.*)/m.exec(each.files['index.ts'])?.[1].split(' ') ?? [];
      const left = [...new Set(code.match(/\w+Hidden\w*/g))].filter((name) => !staying.includes(name));
      expect(left, 'names left').to.deep.equal([]);
    });
  }
});
