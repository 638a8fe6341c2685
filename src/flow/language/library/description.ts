// The standard library and the web platform as TypeScript's `lib` files declare them, so that the model does not
// depend on the Node that runs the build. scripts/describe-library.mjs writes the file.
import { createRequire } from 'node:module';

/**
 * What a type admits, one letter for each kind.
 *
 * n: a number or boolean. s: a string. o: an object of the platform. b: binary data. a: anything.
 * j: anything, of which the platform keeps at most a copy.
 * l, p: a list or a promise of the other kinds. d: a dictionary, of which the platform reads the members that it knows.
 * k: a constructor. c: a callback, with r if its result is used and v or w if it can be given an a or a j.
 */
export type Kinds = string;

/** All the members of one name, merged. */
export interface Member {
  /** As a property: what reading it gives, and what it can be assigned. */
  value?: Kinds;
  assigned?: Kinds;
  /** As a function. */
  parameters?: Kinds[];
  rest?: Kinds;
  result?: Kinds;
  /** The class that `new` makes, if `classes` describes it. */
  makes?: string;
}

export type Members = ReadonlyMap<string, Member>;

export interface Description {
  /** The classes and namespaces whose objects the analysis tells apart. */
  language: ReadonlyMap<string, { statics: Members; members: Members }>;
  globals: Members;
  /** The members of the platform's classes that have no base. */
  classes: ReadonlyMap<string, Members>;
  /** The members of all other objects of the platform, of binary data, and of the dictionaries that the platform reads. */
  platform: Members;
  binary: Members;
  dictionaries: Members;
}

type Table = Record<string, Member>;
type Stored = Record<Exclude<keyof Description, 'language' | 'classes'>, Table> & {
  classes: Record<string, Table>;
  language: Record<string, { statics: Table; members: Table }>;
};

/** A name with a browser's prefix, such as `webkitAudioContext`, stands for the standard one. */
export function memberIn(members: Members, name: string): Member | undefined {
  const standard = /^(?:webkit|WebKit|moz|Moz|ms|MS)([A-Z].*)/.exec(name)?.[1];
  return (
    members.get(name) ??
    (standard ? (members.get(standard) ?? members.get(standard[0]!.toLowerCase() + standard.slice(1))) : undefined)
  );
}

let description: Description | undefined;

function load(): Description {
  const stored = createRequire(import.meta.url)('#library') as Stored;
  const members = (table: Table): Members => new Map(Object.entries(table));
  const classes = Object.entries(stored.language);
  return {
    language: new Map(
      classes.map(([name, each]) => [name, { statics: members(each.statics), members: members(each.members) }]),
    ),
    globals: members(stored.globals),
    classes: new Map(Object.entries(stored.classes).map(([name, table]) => [name, members(table)])),
    platform: members(stored.platform),
    binary: members(stored.binary),
    dictionaries: members(stored.dictionaries),
  };
}

export function describeLibrary(): Description {
  return (description ??= load());
}
