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
  const { files, errors } = emitDeclarations(project);
  if (errors.length > 0 && project.needsDeclarations && project.options.check) throw new ClosurizeError(errors);
  const texts = new Map([...externsOfEntries(project)].map(([{ file }, text]) => [file.fileName, text]));
  const externs = project.targets.externs.map(({ source, path }) => ({ path, text: texts.get(source)! }));
  return { files: [...files, ...externs], warnings: errors.map((error) => ({ ...error, severity: 'warning' })) };
}
