// The names of the standard library and the web platform as TypeScript's `lib` files declare them, so that the analysis
// does not depend on the Node that runs the build. scripts/describe-library.mjs writes the file.
import { createRequire } from 'node:module';

/** By name, how many parameters each member has at most. One under a well-known symbol is written `@iterator`. */
export type Members = Readonly<Record<string, number>>;

export interface ClassNames {
  statics: Members;
  members: Members;
}

export interface Description {
  /** The classes and namespaces of the language. */
  classes: Readonly<Record<string, ClassNames | undefined>>;
  globals: ReadonlySet<string>;
  /** Every global and every member of anything, in the language or on the platform. */
  platform: ReadonlySet<string>;
}

let description: Description | undefined;

export function describeLibrary(): Description {
  if (description) return description;
  const stored = createRequire(import.meta.url)('#library') as Pick<Description, 'classes'> &
    Record<'globals' | 'platform', string[]>;
  return (description = {
    classes: stored.classes,
    globals: new Set(stored.globals),
    platform: new Set(stored.platform),
  });
}
