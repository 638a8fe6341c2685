// Times the judge by name alone, with the type checker's work that it asks for.
import { judgeSources } from '../../../dist/names/sources/judge.js';
import { resolveOptions } from '../../../dist/project/options/options.js';
import { loadProject } from '../../../dist/project/project.js';

const { cwd, entry } = JSON.parse(process.argv[2]);
const project = loadProject(resolveOptions({ cwd, entries: [entry], check: false }));
const before = process.cpuUsage();
const { verdicts } = judgeSources(project);
const { user, system } = process.cpuUsage(before);
process.send({
  result: { cpu: Math.round((user + system) / 1000), renamed: verdicts.filter(({ renamed }) => renamed).length },
});
