// Writes out the globals that `link/main-tests.ts` put for an entry's file, and for whether that is the main module.
import path from 'node:path';
import MagicString from 'magic-string';
import { edited, type Mapped } from '../syntax/edits.js';
import type { EntryFact } from '../link/main-tests.js';
import { toPosix } from '../project/paths.js';
import type { Conversion } from './convert.js';

/** `script` is the path of the file that the code goes into. Only its folder matters, unless it is an entry's. */
export function withEntryFacts({ project, set, markers }: Conversion, chunk: Mapped, script: string): Mapped {
  const { prefix, probe } = markers;
  const uses = [...chunk.code.matchAll(new RegExp(`entry(\\d+)([a-zA-Z]+)${probe.replaceAll('$', '\\$')}`, 'g'))];
  if (uses.length === 0) return chunk;
  const isModule = set.format === 'esm';
  const imports = new Set<string>();
  // An import of Node's modules would keep the script from loading anywhere else.
  const builtIn = (name: string): string => {
    if (!isModule) return `require("node:${name}")`;
    if (set.platform !== 'node') return `process.getBuiltinModule("${name}")`;
    imports.add(`import*as ${prefix}node${name} from"node:${name}";`);
    return `${prefix}node${name}`;
  };
  const relative = (file: string): string => toPosix(path.relative(path.dirname(script), file));
  const urlOf = (file: string): string => {
    const url = JSON.stringify(`./${encodeURI(relative(file)).replace(/[#?]/g, encodeURIComponent)}`);
    return file === script ? 'import.meta.url' : `new URL(${url},import.meta.url).href`;
  };
  const pathOf = (file: string): string => {
    if (isModule) return `${builtIn('url')}.fileURLToPath(${urlOf(file)})`;
    return file === script ? '__filename' : `${builtIn('path')}.join(__dirname,${JSON.stringify(relative(file))})`;
  };
  const isMain = (file: string, fact: EntryFact): string => {
    // A script for pages has `require` only where Node runs it.
    if (set.format !== 'cjs' && !isModule) return `typeof module=="object"&&require.main===module&&${file === script}`;
    if (!isModule)
      return file === script ? 'require.main===module' : `!!require.main&&require.main.filename===${pathOf(file)}`;
    if (file === script && fact === 'main') return 'import.meta.main';
    // Node completes the script's name and follows links as `require` does. It may have been given none.
    const main = `${builtIn('module')}.createRequire(import.meta.url).resolve(process.argv[1])`;
    return `(()=>{try{return ${main}===${pathOf(file)}}catch(error){return false}})()`;
  };

  const text = new MagicString(chunk.code);
  for (const { 0: whole, 1: entry, 2: name, index } of uses) {
    const [fact, { fileName }] = [name as EntryFact, project.entries[Number(entry)]!.file];
    const targets = project.targets.scripts
      .flatMap(({ format, targets: some }) => (format === set.format ? some : []))
      .filter(({ source }) => source === fileName)
      .sort((a, b) => Number(!!b.isCommand) - Number(!!a.isCommand));
    const files = targets.some((target) => target.path === script) ? [script] : targets.map((target) => target.path);
    // With no script in this format, the entry goes by the folder's path, which exists and is never the main module's.
    const file = files[0] ?? path.dirname(script);
    const value =
      fact === 'url'
        ? urlOf(file)
        : fact === 'filename'
          ? pathOf(file)
          : files.map((each) => isMain(each, fact)).join('||');
    text.update(index, index + whole.length, `(${value || false})`);
  }
  return edited(chunk, text.prepend([...imports].join('')));
}
