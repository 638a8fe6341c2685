import path from 'node:path';
import type { Project } from '../project/project.js';
import type { Script } from './formats.js';
import { printSourceMap } from './source-map.js';
import type { OutputFile } from './write.js';

/** A script with its shebang, notices and globals above it, and its map beside it. */
export function scriptFiles(project: Project, script: Script): OutputFile[] {
  const shebang = script.entry?.file.text.match(/^#!.*/) ?? [];
  const notices = new Set(script.chunks.flatMap((chunk) => chunk.notices));
  const above = [...shebang, ...notices, ...script.chunks.flatMap((chunk) => chunk.globals || [])]
    .map((line) => `${line}\n`)
    .join('');
  const text = `${above}${script.code.trimEnd()}\n`;
  if (!script.maps) return [{ path: script.path, text }];

  const file = path.join(project.options.outDir, script.path);
  const map = printSourceMap(project, file, script.code, script.maps, above.split('\n').length - 1);
  return [
    { path: script.path, text: `${text}//# sourceMappingURL=${encodeURIComponent(path.basename(file))}.map\n` },
    { path: `${script.path}.map`, text: map },
  ];
}
