/** A Closure type. It stays a tree until `printType`, so that it can be compared, merged and counted. */
export type ClosureType =
  /** `?`. `fromAny` tells a faithful `any` from a type that Closure cannot express. */
  | { kind: 'unknown'; fromAny: boolean }
  /** A primitive, `*` or a typedef: a name that takes no `!`. */
  | { kind: 'plain'; name: string }
  | { kind: 'template'; name: string }
  | { kind: 'typeof'; name: string }
  | Instance
  | { kind: 'union'; members: ClosureType[] }
  | { kind: 'record'; fields: { name: string; type: ClosureType }[] }
  | { kind: 'function'; parameters: Parameter[]; returns?: ClosureType; self?: ClosureType; constructs?: ClosureType };

export interface Instance {
  kind: 'instance';
  name: string;
  typeArguments: ClosureType[];
}

export interface Parameter {
  name: string;
  type: ClosureType;
  arity: 'required' | 'optional' | 'rest';
}

export const ANY: ClosureType = { kind: 'unknown', fromAny: true };
export const INEXPRESSIBLE: ClosureType = { kind: 'unknown', fromAny: false };
export const ALL: ClosureType = plain('*');
export const UNDEFINED: ClosureType = plain('undefined');

export function plain(name: string): ClosureType {
  return { kind: 'plain', name };
}

export function instance(name: string, typeArguments: ClosureType[] = []): Instance {
  return { kind: 'instance', name, typeArguments };
}

export function isPlain(type: ClosureType, name: string): boolean {
  return type.kind === 'plain' && type.name === name;
}

export function alternatives(type: ClosureType): ClosureType[] {
  return type.kind === 'union' ? type.members : [type];
}

export function union(types: ClosureType[]): ClosureType {
  if (types.length === 1) return types[0]!;
  const all = types.flatMap(alternatives);
  const absorbing = all.find((type) => isPlain(type, '*')) ?? all.find((type) => type.kind === 'unknown');
  if (absorbing) return absorbing;
  const distinct = [...new Map(all.map((type) => [printType(type), type])).values()];
  const rank = (type: ClosureType): number => (isPlain(type, 'undefined') ? 2 : isPlain(type, 'null') ? 1 : 0);
  const members = withoutRedundant(distinct).sort((a, b) => rank(a) - rank(b));
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? INEXPRESSIBLE);
}

/** The type of a member that may be left out. Closure requires one that is only `?` or `*`. */
export function optional(type: ClosureType): ClosureType {
  const joined = union([type, UNDEFINED]);
  const isAbsorbed = joined.kind === 'unknown' || isPlain(joined, '*');
  return isAbsorbed ? { kind: 'union', members: [joined, UNDEFINED] } : joined;
}

/** Closure would blur more function types than this into one in any case. */
const MOST_FUNCTIONS_IN_UNION = 3;

function withoutRedundant(types: ClosureType[]): ClosureType[] {
  const isFunction = (type: ClosureType): boolean => type.kind === 'function';
  const others = types.filter((type) => !isFunction(type));
  const isBlurred = types.length - others.length > MOST_FUNCTIONS_IN_UNION;
  const kept = isBlurred ? [...others, instance('Function')] : types;
  const isCovered = (type: ClosureType, at: number): boolean =>
    kept.some((other, index) => index !== at && covers(other, type) && (index < at || !covers(type, other)));
  return kept.filter((type, at) => !isCovered(type, at));
}

/** Whether one member of a union plainly makes another needless, as `Box<?>` does `Box<string>`. */
function covers(wide: ClosureType, narrow: ClosureType): boolean {
  if (wide.kind !== 'instance') return false;
  if (narrow.kind === 'function') return wide.name === 'Function';
  if (narrow.kind !== 'instance' || narrow.name !== wide.name) return false;
  return wide.typeArguments.every(
    (type, at) => type.kind === 'unknown' || printType(type) === printType(narrow.typeArguments[at] ?? ANY),
  );
}

export function withoutUndefined(type: ClosureType): ClosureType {
  return type.kind === 'union' ? union(type.members.filter((member) => !isPlain(member, 'undefined'))) : type;
}

/** The type and every type inside it. */
export function partsOf(type: ClosureType): ClosureType[] {
  const parts = [type];
  for (const part of parts) parts.push(...childrenOf(part));
  return parts;
}

function childrenOf(type: ClosureType): ClosureType[] {
  switch (type.kind) {
    case 'instance':
      return type.typeArguments;
    case 'union':
      return type.members;
    case 'record':
      return type.fields.map((field) => field.type);
    case 'function':
      return [type.constructs, type.self, ...type.parameters.map((parameter) => parameter.type), type.returns].filter(
        (child) => child !== undefined,
      );
    default:
      return [];
  }
}

export function printType(type: ClosureType): string {
  switch (type.kind) {
    case 'unknown':
      return '?';
    case 'plain':
    case 'template':
      return type.name;
    case 'typeof':
      return `typeof ${type.name}`;
    case 'instance':
      return `!${printInstance(type)}`;
    case 'union':
      return `(${type.members.map(printNested).join('|')})`;
    case 'record':
      return `{${type.fields.map((field) => `${field.name}: ${printType(field.type)}`).join(', ')}}`;
    case 'function': {
      const parameters = [
        ...(type.constructs ? [`new:${printReceiver(type.constructs)}`] : []),
        ...(type.self ? [`this:${printReceiver(type.self)}`] : []),
        ...type.parameters.map(printParameter),
      ];
      return `function(${parameters.join(', ')})${type.returns ? `: ${printNested(type.returns)}` : ''}`;
    }
  }
}

export function printParameter({ type, arity }: Parameter): string {
  if (arity === 'required') return printType(type);
  return arity === 'rest' ? `...${printNested(type)}` : `${printNested(type)}=`;
}

/** The form that `@extends`, `@implements`, `new:` and `this:` take. */
export function printInstance({ name, typeArguments }: Instance): string {
  return typeArguments.length ? `${name}<${typeArguments.map(printType).join(', ')}>` : name;
}

function printReceiver(type: ClosureType): string {
  return type.kind === 'instance' ? printInstance(type) : printType(type);
}

/** Without parentheses, what follows a function type would read as part of its return type. */
function printNested(type: ClosureType): string {
  return type.kind === 'function' || type.kind === 'typeof' ? `(${printType(type)})` : printType(type);
}
