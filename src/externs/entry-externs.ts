import type { Entry, Project } from '../project/project.js';
import { ownDeclarationFiles } from './own-files.js';
import type { Subject } from './surface-roots.js';
import { writeExterns } from './write-externs.js';

export function entrySubject(project: Project, entry: Entry): Subject {
  const { program, typesFile, sources, globalName } = project;
  const ownFiles = typesFile ? ownDeclarationFiles(program, typesFile) : sources;
  return { program, entry: typesFile ?? entry.file, ownFiles, globalName, moduleName: project.manifest.name };
}

/** The typed externs that `build` writes beside an entry. */
export function externsForEntry(project: Project, entry: Entry): string {
  return writeExterns(entrySubject(project, entry)).text;
}
