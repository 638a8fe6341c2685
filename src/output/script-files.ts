import path from 'node:path';
import type { Project } from '../project/project.js';
import type { ScriptSet } from '../project/package/targets.js';
import { readBanner } from './banner.js';
import { withData } from './data.js';
import type { Script } from './formats.js';
import { printSourceMap } from './source-map.js';
import type { OutputFile } from './write.js';

/** A script with its shebang, banner, directives, notices and globals above it, and its map beside it. */
export function scriptFiles(project: Project, set: ScriptSet, script: Script): OutputFile[] {
  const { root, chunks, footer } = script;
  const target = set.targets.find((each) => each.path === script.path);
  const banner = readBanner(project.options.banner);
  const shebang =
    (target && banner.shebang) ??
    root.entry?.file.text.match(/^#!.*/)?.[0] ??
    (target?.isCommand && '#!/usr/bin/env node');
  // A directive that follows a statement has no effect.
  const strict = banner.code && /^["']use strict["'];/.exec(script.code)?.[0];
  const directives = root.directives.map((directive) => `${JSON.stringify(directive)};`);
  const notices = new Set(chunks.flatMap((chunk) => chunk.notices));
  const globals = chunks.map((chunk) => chunk.globals);
  const above = [shebang, banner.comment, ...directives, strict, banner.code, ...notices, ...globals]
    .map((line) => (line ? `${line}\n` : ''))
    .join('');
  const { code, maps, keys } = withData(script, project.data);
  const text = `${above}${code.trimEnd()}\n${footer ? `${footer}\n` : ''}`;
  const file = {
    path: script.path,
    text,
    isChunk: !target,
    withoutData: code === script.code ? undefined : { code: script.code, keys },
  };
  if (!maps) return [file];

  const map = printSourceMap(project, script.path, code, maps, above.split('\n').length - 1);
  return [
    { ...file, text: `${text}//# sourceMappingURL=${encodeURIComponent(path.basename(script.path))}.map\n` },
    { path: `${script.path}.map`, text: map },
  ];
}
