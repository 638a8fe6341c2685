import type ts from 'typescript';
import type { Reason } from '../flow/member.js';
import type { Project } from '../project/project.js';
import type { Requests } from '../surface/requests.js';
import type { Surface } from '../surface/surface.js';
import type { Group } from './groups.js';

export interface Context {
  project: Project;
  surface: Surface;
  requests: Requests;
  /** The functions whose `name` is read. */
  named: ReadonlySet<ts.Node>;
}

/** Says why a group must keep its name, if this rule says that it must. */
export type KeepRule = (group: Group, context: Context) => Reason | undefined;
