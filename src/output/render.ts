import fs from 'node:fs';
import path from 'node:path';
import type { Markers } from '../closure/markers.js';
import { ClosurizeError, warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Chunk } from '../link/link.js';
import { displayPath } from '../project/paths.js';
import type { Project } from '../project/project.js';
import type { ScriptSet } from '../project/package/targets.js';
import { withReferences } from './assets.js';
import { toFormat } from './formats.js';
import { scriptFiles } from './script-files.js';
import type { OutputFile } from './write.js';

/** Where the output goes among the sources, an asset is in its place already. */
function copyOf(original: string, copy: string): OutputFile[] {
  return original === copy ? [] : [{ path: copy, text: fs.readFileSync(original), copyOf: original }];
}

/** The scripts of the sets, with their maps and the assets that they import. */
export async function renderScripts(
  project: Project,
  { chunks, markers }: { chunks: Chunk[]; markers: Markers },
  sets: readonly ScriptSet[],
): Promise<{ files: OutputFile[]; warnings: Diagnostic[] }> {
  const render = async (set: ScriptSet): Promise<{ files: OutputFile[]; warnings: Diagnostic[] }> => {
    const warnings: Diagnostic[] = [];
    try {
      const others = sets.filter((other) => other !== set && !other.isOptional);
      const { scripts, assets } = await toFormat({ project, set, markers, warnings }, chunks, others);
      const copies = [...assets].flatMap(([original, copy]) => copyOf(original, copy));
      return { files: [...scripts.flatMap((script) => scriptFiles(project, set, script)), ...copies], warnings };
    } catch (error) {
      if (!set.isOptional || !(error instanceof ClosurizeError)) throw error;
      const message = `${displayPath(set.targets[0]!.path)} is not built: ${error.message}`;
      const details = { span: error.diagnostics[0]!.span, remedy: 'point "unpkg" and "jsdelivr" at an ES module' };
      return { files: [], warnings: [warning('unbuilt-export', message, details)] };
    }
  };
  const rendered = await Promise.all(sets.map(render));
  return { files: rendered.flatMap(({ files }) => files), warnings: rendered.flatMap(({ warnings }) => warnings) };
}

/** What package.json needs besides scripts and declarations. */
export function otherFiles({ targets }: Project): OutputFile[] {
  const copies = targets.copies.flatMap(({ source, path: copy }) =>
    [...withReferences([source])]
      .map(
        (file) =>
          [file, file === source ? copy : path.resolve(copy, '..', path.relative(path.dirname(source), file))] as const,
      )
      .flatMap(([file, place]) => copyOf(file, place)),
  );
  return [...copies, ...[...targets.markers].map(([file, text]) => ({ path: file, text }))];
}
