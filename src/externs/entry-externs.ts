import ts from '#typescript';
import type { Entry, Project } from '../project/project.js';
import { ownDeclarationFiles } from './own-files.js';
import type { Subject } from './surface-roots.js';
import { ExternsWriter } from './write-externs.js';

/** One for each entry, in their order. */
export function entrySubjects({ program, typesFile, sources, globalName, entries, manifest }: Project): Subject[] {
  const ownFiles = typesFile ? ownDeclarationFiles(program, typesFile) : sources;
  return entries.map(({ name, file }) => {
    return { program, entry: typesFile ?? file, ownFiles, globalName, label: name, moduleName: manifest.name };
  });
}

function assignsExports({ entry }: Subject): boolean {
  return entry.statements.some((node) => ts.isExportAssignment(node) && node.isExportEquals);
}

/** The typed externs that go beside each entry. */
export function externsOfEntries(project: Project): Map<Entry, string> {
  const subjects = entrySubjects(project);
  // With `export =` the global is the exported value, so there is no namespace to share.
  const sharing = subjects.filter((subject) => !assignsExports(subject));
  const shared = sharing.length ? new ExternsWriter(sharing) : undefined;
  return new Map(
    subjects.map((subject, at) => {
      const writer = sharing.includes(subject) ? shared! : new ExternsWriter([subject]);
      return [project.entries[at]!, writer.apart(subject).text];
    }),
  );
}
