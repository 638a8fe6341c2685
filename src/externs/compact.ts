// Each entry's externs must load alone, so they repeat the types that entries share. They are written tersely instead,
// with a typedef for each long type that recurs:
//
//   @param {(!a.Map|!a.List|!a.Alias|T)} node      →      @param {(T|a$$1x9k2b)} node
import { createHash } from 'node:crypto';
import { partsOf, plain, printType, type ClosureType } from '../jsdoc/closure-type.js';
import type { Tag } from '../jsdoc/comment.js';
import type { Statement } from './statements.js';

/** In characters. A shorter type is easier to read in place, and its typedef would cost about what it saves. */
const LONG_TYPE = 60;

/** A typedef can take no template. Closure reads `undefined` and `?` in a union as written, to tell what is optional. */
function isShareable(type: ClosureType): boolean {
  const isInPlace = type.kind === 'unknown' || (type.kind === 'plain' && type.name === 'undefined');
  return !isInPlace && partsOf(type).every(({ kind }) => kind !== 'template' && kind !== 'typeof');
}

/** Replaces the long unions and records in a type, outermost first, by what `nameOf` gives for them. */
function shorten(type: ClosureType, nameOf: (type: ClosureType) => ClosureType | undefined): ClosureType {
  const inner = (part: ClosureType): ClosureType => shorten(part, nameOf);
  const named = (part: ClosureType): ClosureType | undefined =>
    printType(part).length >= LONG_TYPE && isShareable(part) ? nameOf(part) : undefined;
  switch (type.kind) {
    case 'union': {
      const name = named({ kind: 'union', members: type.members.filter(isShareable) });
      const members = (name ? type.members.filter((member) => !isShareable(member)) : type.members).map(inner);
      return name && members.length === 0 ? name : { kind: 'union', members: name ? [name, ...members] : members };
    }
    case 'record':
      return named(type) ?? { ...type, fields: type.fields.map((field) => ({ ...field, type: inner(field.type) })) };
    case 'instance':
      return { ...type, typeArguments: type.typeArguments.map(inner) };
    case 'function': {
      const parameters = type.parameters.map((parameter) => ({ ...parameter, type: inner(parameter.type) }));
      return { ...type, parameters, returns: type.returns && inner(type.returns) };
    }
    default:
      return type;
  }
}

/** The names start with `prefix` and follow from the type, so that the files of all entries agree on them. */
export function withSharedTypes(groups: readonly Statement[][], prefix: string): Statement[][] {
  const rewrite = (nameOf: Parameters<typeof shorten>[1]): Statement[][] => {
    // The types that declarations are made of stay, as Closure resolves a cycle through a typedef to `?`.
    const rewriteTag = ({ name, type, parameter, ...rest }: Tag): Tag => ({
      ...rest,
      name,
      type: type && ['type', 'const', 'return'].includes(name) ? shorten(type, nameOf) : type,
      parameter: parameter && { ...parameter, type: shorten(parameter.type, nameOf) },
    });
    return groups.map((group) => group.map((statement) => ({ ...statement, tags: statement.tags.map(rewriteTag) })));
  };
  const counts = new Map<string, number>();
  rewrite((type) => void counts.set(printType(type), (counts.get(printType(type)) ?? 0) + 1));
  const typedefs = new Map<string, Statement>();
  const shortened = rewrite((type) => {
    if (counts.get(printType(type))! < 2) return undefined;
    const name = `${prefix}$$${createHash('sha256').update(printType(type)).digest('hex').slice(0, 8)}`;
    typedefs.set(name, { tags: [{ name: 'typedef', type }], name });
    return plain(name);
  });
  return [...shortened, [...typedefs.values()]];
}
