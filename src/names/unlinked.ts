// Each source as a JavaScript module of its own, for the commands that leave linking to another tool. Every property
// name is emitted with a number, which is taken off again after parsing and leads back to the source's identifier.
import type ts from 'typescript';
import { emitFile } from '../emit/emit.js';
import { inlineEnums } from '../emit/enums.js';
import { respell } from '../emit/respell.js';
import { Tree, type Node } from '../syntax/tree.js';
import type { Project } from '../project/project.js';
import type { Located } from './origins.js';
import type { Spellings } from './spellings.js';

export interface Unlinked {
  modules: (Located & { file: ts.SourceFile })[];
  prefix: string;
  /** The identifier that a property name was written as. */
  written: Map<Node, ts.Node>;
}

const PREFIX = '$cz0n$';

export function emitUnlinked(project: Project, { identifiers }: Spellings): Unlinked {
  const names = [...identifiers.values()].flat();
  const renamedAt = new Map(names.map((name, at) => [name as ts.Node, { spelling: `${name.text}${PREFIX}${at}` }]));
  const transformers = [inlineEnums(project), respell(project.checker, { renamedAt }, ({ spelling }) => spelling)];
  const written = new Map<Node, ts.Node>();
  const modules = [...project.sources]
    .filter(({ fileName }) => !fileName.endsWith('.json'))
    .map((file) => {
      const { code, map } = emitFile(project, file, transformers);
      const tree = new Tree(code.replace(/^#!/, '//'));
      for (const node of tree.all('Identifier')) {
        const [name, at] = node.name.split(PREFIX);
        node.name = name!;
        if (at !== undefined) written.set(node, names[Number(at)]!);
      }
      for (const node of tree.all('Literal'))
        if (typeof node.value === 'string') node.value = node.value.split(PREFIX)[0]!;
      return { file, fileName: file.fileName, tree, maps: map ? [map] : undefined };
    });
  return { modules, prefix: PREFIX, written };
}
