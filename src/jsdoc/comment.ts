import { printInstance, printParameter, printType } from './closure-type.js';
import type { ClosureType, Instance, Parameter } from './closure-type.js';

export interface Tag {
  name: string;
  type?: ClosureType;
  /** For `@param`, in place of `type`. */
  parameter?: Parameter;
  /** The parameter's name in the user's own comment, where that differs. */
  writtenAs?: string;
  /** Written as it is. Pass users' words through `inertText` first. */
  text?: string;
}

/** Users' words, changed so that they can neither end a comment nor be read as a tag. */
export function inertText(text: string): string {
  return text
    .replace(/\{@link(?:code|plain)?\s+([^}]*)\}/g, (_, target: string) => target.trim())
    .replaceAll('*/', '*\\/')
    .replace(/(?<![\w.])@/g, '\\@');
}

export function deprecatedTags(reason: string | undefined): Tag[] {
  return reason === undefined ? [] : [{ name: 'deprecated', text: inertText(reason).replace(/\s+/g, ' ').trim() }];
}

export function templateTags(names: readonly string[]): Tag[] {
  return names.length ? [{ name: 'template', text: names.join(', ') }] : [];
}

function printTag({ name, type, parameter, text }: Tag): string {
  const isHeritage = name === 'extends' || name === 'implements';
  const printed = type && (isHeritage ? printInstance(type as Instance) : printType(type));
  const typed = parameter ? `{${printParameter(parameter)}} ${parameter.name}` : printed && `{${printed}}`;
  return [`@${name}`, typed, text].filter(Boolean).join(' ');
}

/** A JSDoc comment, on one line if it holds only one. `description` must be inert. */
export function printComment(tags: readonly Tag[], description = '', indent = ''): string {
  const lines = [description, ...tags.map(printTag)].filter(Boolean).flatMap((text) => text.split(/\r?\n/));
  if (lines.length < 2) return lines.length ? `/** ${lines[0]} */` : '';
  return ['/**', ...lines.map((line) => `${indent} * ${line}`.trimEnd()), `${indent} */`].join('\n');
}
