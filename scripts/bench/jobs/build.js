// Builds a project with closurize.
import { subscribe } from 'node:diagnostics_channel';
import { build } from '../../../dist/index.js';

const { cwd, entry, define, check, bundle, platform, format } = JSON.parse(process.argv[2]);
subscribe('child_process', ({ process: child }) =>
  process.nextTick(() => child.pid && process.send({ pid: child.pid })),
);

const { files, timings, warnings } = await build({
  cwd,
  entries: [entry],
  define,
  check,
  bundle,
  platform,
  ...(format && { format }),
  legalComments: 'none',
});
const scripts = files.map(({ path }) => path).filter((path) => /(?<!\.externs)\.c?js$/.test(path));
process.send({
  result: {
    file: scripts[0],
    scripts,
    timings,
    warnings: [...new Set(warnings.map(({ code }) => code))],
    megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
  },
});
