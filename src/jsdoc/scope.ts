import type ts from 'typescript';
import { builtinExterns } from './builtin-externs.js';
import { toVariableName, unusedName } from './identifiers.js';

/** Where a type is being written. */
export interface Scope {
  /** The type parameters that a `@template` in force names. */
  templates: ReadonlyMap<ts.Type, string>;
  /**
   * Whether the caller supplies the value. There a wider type than TypeScript's only lets a mistake pass, while
   * anywhere else it would raise warnings in correct code.
   */
  isInput: boolean;
  /** The unnamed types being written in place around this one. */
  enclosing: readonly ts.Type[];
  /** The unnamed types, each declared as a record of its own, through which this one was reached. */
  lineage: readonly ts.Type[];
}

export const TOP_SCOPE: Scope = { templates: new Map(), isInput: false, enclosing: [], lineage: [] };

export function withTemplates(scope: Scope, parameters: readonly ts.Type[]): Scope {
  const templates = new Map(scope.templates);
  for (const parameter of parameters) {
    // A template would hide an outer one, or a built-in type, of the same name.
    const isTaken = (name: string): boolean =>
      [...templates.values()].includes(name) || builtinExterns().types.has(name);
    if (!templates.has(parameter)) templates.set(parameter, unusedName(toVariableName(parameter.symbol.name), isTaken));
  }
  return { ...scope, templates };
}

export function templateNames(scope: Scope, parameters: readonly ts.Type[]): string[] {
  return parameters.map((parameter) => scope.templates.get(parameter)!);
}
