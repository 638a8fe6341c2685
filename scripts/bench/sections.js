// What each section measures, and on which subjects. Sections share a library's staging and its build.
import fs from 'node:fs';
import { runJob } from './job.js';
import { judge } from './judge.js';
import { measurePeers } from './peers.js';
import { appOf, stageGenerated, stageLibrary } from './stage.js';
import { WORKLOADS } from './workloads.js';

const SPEED_PROCESSES = 5;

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
  const { milliseconds, childMegabytes, result } = await buildOf(project);
  const { timings, megabytes, warnings } = result;
  return { milliseconds, timings, megabytes, closureMegabytes: Math.round(childMegabytes), warnings };
}

async function sizes(library, kind) {
  const project = projectOf(library, kind);
  await measurePeers(kind, library.name, project);
  const { file, warnings } = (await buildOf(project)).result;
  return { ...(await judge(project, file)), warnings };
}

/** The usual build is never cached, since a time means something only beside one from the same machine and hour. */
async function time(library) {
  const project = projectOf(library);
  return { ...(await costOf(project)), usual: (await runJob('usual-build', project)).milliseconds };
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
  return { ...cost, lines, failed: (await judge(project, (await buildOf(project)).result.file)).failed };
}

const hasApp = (library) => fs.existsSync(appOf(library));

async function peers(library) {
  const kinds = hasApp(library) ? ['libraries', 'apps'] : ['libraries'];
  const result = {};
  for (const kind of kinds) result[kind] = await measurePeers(kind, library.name, projectOf(library, kind));
  return result;
}

export const SECTIONS = {
  peers: { subjects: ({ libraries }) => libraries, measureOne: peers },
  // First, so that each build is timed next to the one that it is compared with.
  time: { subjects: ({ libraries }) => libraries, measureOne: time },
  libraries: { subjects: ({ libraries }) => libraries, measureOne: (library) => sizes(library, 'libraries') },
  apps: { subjects: ({ libraries }) => libraries.filter(hasApp), measureOne: (library) => sizes(library, 'apps') },
  speed: { subjects: ({ libraries }) => libraries.filter(({ name }) => name in WORKLOADS), measureOne: speed },
  scale: { subjects: ({ sizes }) => sizes.map((name) => ({ name, lines: parseInt(name) * 1000 })), measureOne: scale },
};
