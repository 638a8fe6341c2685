import type ts from '#typescript';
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
  /**
   * Whether `typeof` a function or class is ruled out. Closure overflows its stack on a function whose signature leads back
   * to `typeof` itself, so none may appear in such a signature, or in a typedef that one could use.
   */
  bansTypeof?: boolean;
  /** The generic instances and tuples whose arguments are being written. Closure cannot say that one holds itself. */
  open: readonly ts.Type[];
  /** The unnamed types being written in place around this one. */
  enclosing: readonly ts.Type[];
  /** The unnamed types, each declared as a record of its own, through which this one was reached. */
  lineage: readonly ts.Type[];
}

export const TOP_SCOPE: Scope = { templates: new Map(), isInput: false, open: [], enclosing: [], lineage: [] };

/** Parameters of one name, from several overloads, share a template. */
export function withTemplates(scope: Scope, parameters: readonly ts.Type[]): Scope {
  const templates = new Map(scope.templates);
  for (const parameter of parameters) {
    // A template would hide an outer one, or a built-in type, of the same name.
    const isTaken = (name: string): boolean =>
      [...scope.templates.values()].includes(name) || builtinExterns().types.has(name);
    if (!templates.has(parameter)) templates.set(parameter, unusedName(toVariableName(parameter.symbol.name), isTaken));
  }
  return { ...scope, templates };
}

export function templateNames(scope: Scope, parameters: readonly ts.Type[]): string[] {
  return parameters.map((parameter) => scope.templates.get(parameter)!);
}
