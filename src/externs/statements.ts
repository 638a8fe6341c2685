import type ts from '#typescript';
import { partsOf, type ClosureType } from '../jsdoc/closure-type.js';
import { printComment, type Tag } from '../jsdoc/comment.js';
import { isIdentifierName } from '../jsdoc/identifiers.js';

/** One declaration, such as `lib.Box.prototype.width;` and its comment. */
export interface Statement {
  tags: Tag[];
  /** A qualified name. */
  name: string;
  /** The parameter names, if it declares a function or a type with members. */
  parameters?: string[];
  /** The code after `=`. */
  value?: string;
  /** The keys of the object literal in `value`. */
  keys?: string[];
  /** Whether `value` names another declaration, which must come first. */
  isLate?: boolean;
  /** Whether it stands for nothing, and is there for other statements to put names on. */
  holdsNames?: boolean;
  /** The member that it declares, whose documentation may go with it. */
  member?: ts.Symbol;
}

export interface TypeCounts {
  /** Every type written, with those inside others. */
  types: number;
  /** Those that are `?`. */
  unknown: number;
  /** Those that are `?` because TypeScript says `any`. */
  fromAny: number;
}

export function declareNamespace(name: string): Statement {
  return { tags: [{ name: 'const' }], name, value: '{}' };
}

export function printCode({ name, parameters, value }: Statement, keyword = 'var'): string {
  const isMember = name.includes('.');
  if (parameters && !isMember) return `function ${name}(${parameters.join(', ')}) {}`;
  const assigned = parameters ? `function(${parameters.join(', ')}) {}` : value;
  return `${isMember ? '' : `${keyword} `}${name}${assigned ? ` = ${assigned}` : ''};`;
}

export function printStatement(statement: Statement): string {
  return [printComment(statement.tags), printCode(statement)].filter(Boolean).join('\n');
}

function writtenTypes(statements: readonly Statement[]): ClosureType[] {
  return statements
    .flatMap((statement) => statement.tags)
    .flatMap((tag) => tag.parameter?.type ?? tag.type ?? [])
    .flatMap(partsOf);
}

/** The qualified names that these statements use. */
export function mentionedNames(statements: readonly Statement[]): string[] {
  return [
    ...writtenTypes(statements).flatMap((type) => ('name' in type ? type.name : [])),
    ...statements.flatMap(({ value }) => (value && !value.startsWith('{') ? value : [])),
  ];
}

export function countTypes(statements: readonly Statement[]): TypeCounts {
  const types = writtenTypes(statements.filter(({ holdsNames }) => !holdsNames)).filter(
    (type) => type.kind !== 'union',
  );
  const unknown = types.filter((type) => type.kind === 'unknown');
  return { types: types.length, unknown: unknown.length, fromAny: unknown.filter((type) => type.fromAny).length };
}

function isPropertyName(part: string): boolean {
  return part !== 'prototype' && isIdentifierName(part);
}

/** The property names that Closure keeps because of these statements. */
export function declaredProperties(statements: readonly Statement[]): Set<string> {
  const fields = writtenTypes(statements).flatMap((type) => (type.kind === 'record' ? type.fields : []));
  return new Set([
    ...statements.flatMap((statement) => [
      ...statement.name.split('.').slice(1).filter(isPropertyName),
      ...(statement.keys ?? []),
    ]),
    ...fields.map((field) => field.name),
  ]);
}
