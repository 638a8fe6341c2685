// What each section measures, and on which subjects. Sections share a library's staging and its build.
import fs from 'node:fs';
import path from 'node:path';
import { DATA, measureData } from './data.js';
import { runJob, timesOf } from './job.js';
import { judge, sizesOf } from './judge.js';
import { measurePage, measurePagePeers } from './pages.js';
import { measurePeers } from './peers.js';
import { appOf, bundlePlainly, stageGenerated, stageLibrary, stageProgram } from './stage.js';
import { DATA_PAGES, LARGE_LIBRARIES, LIBRARIES, PAGES, PROGRAMS, SERVICES } from './store.js';
import { WORKLOADS } from './workloads.js';

const SPEED_PROCESSES = 5;
const WATCHED = ['rxjs', 'mediabunny'];

const staged = new Map();
const builds = new Map();

function projectOf(library, kind = 'libraries') {
  const key = `${kind} ${library.name}`;
  if (!staged.has(key)) staged.set(key, stageLibrary(library, kind));
  return staged.get(key);
}

function buildOf(project) {
  if (!builds.has(project)) builds.set(project, runJob('build', project));
  return builds.get(project);
}

async function costOf(project) {
  const { milliseconds, cpu, childMegabytes, result } = await buildOf(project);
  const { timings, megabytes, warnings } = result;
  return { milliseconds, cpu, timings, megabytes, closureMegabytes: Math.round(childMegabytes), warnings };
}

async function judgeBuild(project) {
  const { file, scripts, warnings } = (await buildOf(project)).result;
  return { ...(await judge(project, file, scripts)), warnings };
}

async function sizes(library, kind) {
  const project = projectOf(library, kind);
  await measurePeers(kind, library.name, project);
  return judgeBuild(project);
}

/** The usual build is never cached, since a time means something only beside one from the same machine and hour. */
async function time(library) {
  const project = projectOf(library);
  return { ...(await costOf(project)), ...timesOf(await buildOf(project), await runJob('usual-build', project)) };
}

async function speed(library) {
  const project = projectOf(library);
  const files = { plain: project.plain, ours: (await buildOf(project)).result.file };
  const fastest = { plain: Infinity, ours: Infinity };
  const answers = new Set();
  // Taking turns spreads any other load on the machine over both.
  for (let turn = 0; turn < SPEED_PROCESSES; turn++) {
    for (const [side, file] of Object.entries(files)) {
      const { milliseconds, answer } = (await runJob('speed', { name: library.name, file })).result;
      fastest[side] = Math.min(fastest[side], Number(milliseconds.toFixed(4)));
      answers.add(answer);
    }
  }
  return { ...fastest, failed: answers.size > 1 ? 'the answers differ' : undefined };
}

async function scale({ lines }) {
  const project = stageGenerated(lines);
  const cost = await costOf(project);
  const { result: judged } = await runJob('judge-sources', stageGenerated(lines, { isLibrary: true }));
  return { ...cost, lines, judged, failed: (await judgeBuild(project)).failed };
}

const hasApp = (library) => fs.existsSync(appOf(library));

async function peers(subject) {
  const { name, folder } = subject;
  if (folder?.endsWith('pages')) return { [folder]: await measurePagePeers(subject) };
  if (folder) return { [folder]: await measurePeers(folder, name, stageProgram(subject)) };
  const kinds = hasApp(subject) ? ['libraries', 'apps'] : ['libraries'];
  const result = {};
  for (const kind of kinds) result[kind] = await measurePeers(kind, name, projectOf(subject, kind));
  return result;
}

async function program(subject) {
  const project = stageProgram(subject);
  await measurePeers(subject.folder, subject.name, project);
  const ours = await buildOf(project);
  const times = timesOf(ours, await runJob('usual-build', project));
  return { ...(await judgeBuild(project)), ...times };
}

/** Against terser alone, whose output the usual build has made anyway. */
async function large(library) {
  const project = projectOf(library);
  const cost = await costOf(project);
  const usual = await runJob('usual-build', project);
  const sizes = await judgeBuild(project);
  return { ...cost, ...sizes, ...timesOf(cost, usual), terser: sizesOf([fs.readFileSync(usual.result.file)]) };
}

async function watch(library) {
  const project = stageLibrary(library, 'libraries');
  const { inputs } = Object.values(bundlePlainly(project, { metafile: true }).metafile.outputs)[0];
  const [largest] = Object.keys(inputs).sort((a, b) => inputs[b].bytesInOutput - inputs[a].bytesInOutput);
  const cold = (await runJob('build', project)).milliseconds;
  return { ...(await runJob('watch', { ...project, edited: path.join(project.cwd, largest) })).result, cold };
}

const sized = (names) =>
  names.filter((name) => /^\d+k$/.test(name)).map((name) => ({ name, lines: parseInt(name) * 1000 }));
const anyLibrary = (_names, isSectionNamed) => (isSectionNamed ? [...LIBRARIES, ...LARGE_LIBRARIES] : []);

export const SECTIONS = {
  peers: { usual: [...LIBRARIES, ...PROGRAMS, ...SERVICES, ...PAGES, ...DATA_PAGES], measureOne: peers },
  // First, so that each build is timed next to the one that it is compared with.
  time: { usual: LIBRARIES, measureOne: time },
  libraries: { usual: LIBRARIES, measureOne: (library) => sizes(library, 'libraries') },
  apps: { usual: LIBRARIES.filter(hasApp), measureOne: (library) => sizes(library, 'apps') },
  programs: { usual: PROGRAMS, measureOne: program },
  services: { usual: SERVICES, measureOne: program },
  pages: { usual: PAGES, measureOne: measurePage },
  'data-pages': { usual: DATA_PAGES, measureOne: measurePage },
  speed: { usual: LIBRARIES.filter(({ name }) => name in WORKLOADS), measureOne: speed },
  scale: { usual: sized(['20k', '200k']), onRequest: sized, measureOne: scale },
  large: { usual: LARGE_LIBRARIES, onRequest: anyLibrary, measureOne: large },
  data: { usual: DATA, measureOne: measureData },
  watch: { usual: LIBRARIES.filter(({ name }) => WATCHED.includes(name)), onRequest: anyLibrary, measureOne: watch },
};
