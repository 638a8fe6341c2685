import type ts from 'typescript';
import type { Span } from '../diagnostics/diagnostic.js';

/** One step of a reason. Following `previous` leads back to its root, such as an export or a call to `JSON.stringify`. */
export interface Trail {
  node?: ts.Node;
  /** The position, where it is not in a TypeScript file. */
  span?: Span;
  text: string;
  previous?: Trail;
  /** The variables and parameters through which a value came to this step, nearest first. */
  route?: () => ts.Node[];
}
