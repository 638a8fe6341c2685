import ts from '#typescript';
import { readText } from './read-text.js';

export type Data = string | number | boolean | null | Data[] | { [key: string]: Data };

/** In characters. TypeScript needs about 1 s and 150 MB for each megabyte of JSON. */
const LARGE_JSON = 50_000;

/** A JSON module may have comments and trailing commas. */
export function strictJson(file: string): string {
  const text = readText(file);
  try {
    JSON.parse(text);
    return text;
  } catch {
    return JSON.stringify(ts.convertToObject(ts.parseJsonText(file, text), []) ?? {});
  }
}

export function readJson(file: string): Data {
  return JSON.parse(strictJson(file));
}

export function outline(value: Data): string {
  if (Array.isArray(value)) return `[${[...new Set(value.map(outline))]}]`;
  if (typeof value !== 'object') return { string: '""', number: '0' }[typeof value as string] ?? 'true';
  return value ? `{${Object.keys(value).map((key) => `${JSON.stringify(key)}:${outline(value[key]!)}`)}}` : 'null';
}

/** JSON of the same type, with one element of each shape in every list. A program holds this for a large file. */
export function outlineOfJson(text: string): string {
  try {
    return text.length < LARGE_JSON ? text : outline(JSON.parse(text));
  } catch {
    // TypeScript allows more, and reports the rest with a position.
    return text;
  }
}
