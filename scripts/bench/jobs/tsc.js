// Runs tsc in this process, so that its memory can be read.
import { createRequire } from 'node:module';

const { cwd } = JSON.parse(process.argv[2]);
process.argv.splice(2, Infinity, '--project', cwd, '--outDir', `${cwd}/tsc-out`, '--declaration');
const { exit } = process;
process.exit = (status) =>
  process.send({ result: { megabytes: Math.round(process.resourceUsage().maxRSS / 1024) } }, () => exit(status));
createRequire(import.meta.url)('typescript/lib/tsc.js');
