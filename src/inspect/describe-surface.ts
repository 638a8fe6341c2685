import { ClosurizeError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { externsOfEntries } from '../externs/entry-externs.js';
import { emitDeclarations } from '../output/declarations.js';
import type { OutputFile } from '../output/write.js';
import type { Project } from '../project/project.js';

export interface Surface {
  files: OutputFile[];
  warnings: Diagnostic[];
}

/** The declarations and externs. A type that cannot be written fails the build only if declarations were asked for. */
export function describeSurface(project: Project): Surface {
  const { declarations, writeExterns } = project.options;
  const { files, errors } = declarations ? emitDeclarations(project) : { files: [], errors: [] };
  if (errors.length > 0 && project.needsDeclarations && project.options.check) throw new ClosurizeError(errors);
  const externs = (writeExterns ? [...externsOfEntries(project)] : []).flatMap(([{ file }, text]) =>
    project.targets.externs.filter(({ source }) => source === file.fileName).map(({ path }) => ({ path, text })),
  );
  return { files: [...files, ...externs], warnings: errors.map((error) => ({ ...error, severity: 'warning' })) };
}
