// Each folder of fixtures/hazards is a small library. Built, it must behave as tsc's output does, and lose every name
// that contains "Hidden", except those on a line that starts with "// Stays:".
//
// options.json holds compiler options. Cases with the same options share builds, unless they have a line that starts
// with "// Alone:".
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { compare } from './compare.js';
import { readFiles } from './folder.js';

const FIXTURES = fileURLToPath(new URL('../fixtures/hazards', import.meta.url));

/** All cases of a build share one consumer, so in a larger one their values would run together. */
const BATCH_SIZE = 25;
const counts = new Map();

/** A verdict covers all the namesakes in a build, so each case gets hidden names of its own. */
function withOwnNames(files, at) {
  const rename = (text) => text.replace(/(?<=\w)Hidden\b/g, `Hidden${at}`);
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [file, rename(text)]));
}

export const HAZARDS = fs.readdirSync(FIXTURES).map((name, at) => {
  const files = withOwnNames(readFiles(path.join(FIXTURES, name)), at);
  const options = files['options.json'] ?? '{}';
  const company = /^\/\/ Alone:/m.test(files['index.ts']) ? name : options;
  counts.set(company, (counts.get(company) ?? -1) + 1);
  return { name, files, options, batch: `${Math.floor(counts.get(company) / BATCH_SIZE)} ${company}` };
});

/** Gives a function from a case to its outcome, which builds each batch once, when it is first needed. */
export function batchedOutcomes(hazards = HAZARDS, compareBatch = compare) {
  const builds = new Map();
  return async ({ name, batch, options }) => {
    const libraries = hazards.filter((each) => each.batch === batch).map((each) => [each.name, each.files]);
    if (!builds.has(batch)) builds.set(batch, compareBatch(Object.fromEntries(libraries), JSON.parse(options)));
    return (await builds.get(batch))[name];
  };
}

export function expectSameBehaviour({ expected, actual }) {
  expect(expected, 'the output of tsc').to.have.key('returned');
  expect(actual).to.deep.equal(expected);
}

export function expectRenamed({ files }, { code }) {
  const staying = /^\/\/ Stays: (.*)/m.exec(files['index.ts'])?.[1].split(' ') ?? [];
  const left = [...new Set(code.match(/\w+Hidden\w*/g))].filter((name) => !staying.includes(name));
  expect(left, 'names left').to.deep.equal([]);
}
