import path from 'node:path';
import type { Project } from '../project/project.js';
import type { ScriptSet } from '../project/targets.js';
import type { Script } from './formats.js';
import { printSourceMap } from './source-map.js';
import type { OutputFile } from './write.js';

/** A script with its shebang, directives, notices and globals above it, and its map beside it. */
export function scriptFiles(project: Project, set: ScriptSet, script: Script): OutputFile[] {
  const { root, chunks, footer } = script;
  const isCommand = set.targets.some((target) => target.path === script.path && target.isCommand);
  const shebang = root.entry?.file.text.match(/^#!.*/) ?? (isCommand ? ['#!/usr/bin/env node'] : []);
  const directives = root.directives.map((directive) => `${JSON.stringify(directive)};`);
  const notices = new Set(chunks.flatMap((chunk) => chunk.notices));
  const above = [...shebang, ...directives, ...notices, ...chunks.flatMap((chunk) => chunk.globals || [])]
    .map((line) => `${line}\n`)
    .join('');
  const text = `${above}${script.code.trimEnd()}\n${footer ? `${footer}\n` : ''}`;
  if (!script.maps) return [{ path: script.path, text }];

  const map = printSourceMap(project, script.path, script.code, script.maps, above.split('\n').length - 1);
  return [
    { path: script.path, text: `${text}//# sourceMappingURL=${encodeURIComponent(path.basename(script.path))}.map\n` },
    { path: `${script.path}.map`, text: map },
  ];
}
