import type ts from 'typescript';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Project } from '../project/project.js';

export interface Renamed {
  name: string;
  index: number;
  id: string;
  exposure: 'internal' | 'extendable' | 'guest';
  families: number[];
}

export interface Verdicts {
  keep: ReadonlySet<string>;
  rename: ReadonlySet<string>;
  renamed: Renamed[];
  renamedAt: ReadonlyMap<ts.Node, Renamed>;
  functionNames: ReadonlyMap<ts.Node, string>;
  arityOf(node: ts.Node): 'read' | 'visible' | 'unseen';
  warnings: Diagnostic[];
}

export function decideNames(_project: Project): Verdicts {
  return { keep: new Set(), rename: new Set(), renamed: [], renamedAt: new Map(), functionNames: new Map(), arityOf: () => 'visible', warnings: [] };
}
