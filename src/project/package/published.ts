// The files that package.json names, each with the place where it does so.
import path from 'node:path';
import type { Manifest } from './manifest.js';
import { expandPattern, isCodePath, type Layout } from './source-of-output.js';

export type Field = 'exports' | 'main' | 'module' | 'types' | 'bin' | 'browser' | 'cdn' | 'source' | 'wrapper';

export interface Mention {
  /** An absolute path. */
  file: string;
  field: Field;
  /** What a consumer imports to get the file: `.` or `./tools`. A command has none. */
  subpath?: string;
  /** The conditions of `exports` that lead to it, outermost first. */
  conditions: string[];
}

export type Leaf = { target: string; conditions: string[] };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function leavesOf(value: unknown, conditions: string[] = []): Leaf[] {
  if (typeof value === 'string') return [{ target: value, conditions }];
  if (Array.isArray(value)) return value.flatMap((fallback) => leavesOf(fallback, conditions));
  if (!isRecord(value)) return [];
  return Object.entries(value).flatMap(([condition, inner]) => leavesOf(inner, [...conditions, condition]));
}

function subpathsOf(exports: unknown): Record<string, unknown> {
  return isRecord(exports) && Object.keys(exports).some((key) => key.startsWith('.')) ? exports : { '.': exports };
}

/** The key that Node takes for a subpath: itself, else the pattern with the longest start. */
export function keyFor(subpath: string, keys: readonly string[]): string | undefined {
  if (keys.includes(subpath)) return subpath;
  const matches = (key: string): boolean => {
    const [start, end] = key.split('*');
    return end !== undefined && subpath.length >= key.length && subpath.startsWith(start!) && subpath.endsWith(end);
  };
  return keys.filter(matches).sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)[0];
}

function exportedFiles(exports: unknown, layout: Layout): Mention[] {
  const subpaths = subpathsOf(exports);
  return Object.entries(subpaths).flatMap(([key, value]) => {
    const leaves = leavesOf(value).filter(({ target }) => !target.endsWith('/'));
    const mentions = (subpath: string, fill: (target: string) => string): Mention[] =>
      leaves.map(({ target, conditions }) => ({
        file: path.resolve(layout.root, fill(target)),
        field: 'exports',
        subpath,
        conditions,
      }));
    if (!key.includes('*')) return mentions(key, (target) => target);
    // A pattern with no extension, such as `./dist/*`, only opens a folder.
    const patterns = leaves.map(({ target }) => target).filter((target) => /\*.*\.\w+$/.test(target));
    const expansions = patterns.map((pattern) => expandPattern(path.resolve(layout.root, pattern), layout));
    const fillings = expansions.find((some) => some.length > 0);
    if (!fillings) return patterns.some(isCodePath) ? mentions(key, (target) => target) : [];
    return fillings.flatMap((filling) => {
      const fill = (text: string): string => text.replaceAll('*', () => filling);
      return keyFor(fill(key), Object.keys(subpaths)) === key ? mentions(fill(key), fill) : [];
    });
  });
}

/** `main` and its like may leave out the extension, or name a folder. */
function withExtension(file: string, extension: string): string {
  if (/\.([cm]?[jt]sx?|json|node|css)$/.test(file)) return file;
  const namesFolder = /(^|\/)(\.|dist|lib|build|out|esm?|cjs|types|typings)?$/.test(file);
  return namesFolder ? `${file}/index${extension}` : file + extension;
}

function filesIn(fields: Partial<Manifest>, layout: Layout): Mention[] {
  const mention = (field: Field, target: string, subpath?: string): Mention => ({
    file: path.resolve(layout.root, target),
    field,
    subpath,
    conditions: [],
  });
  const main = (field: Field, value: unknown, extension = '.js'): Mention[] =>
    typeof value === 'string' && value ? [mention(field, withExtension(value, extension), '.')] : [];
  const named = [
    ...exportedFiles(fields.exports, layout),
    ...main('module', fields.module),
    ...main('main', fields.main),
    ...main('types', fields.types ?? fields.typings, '.d.ts'),
    ...leavesOf(fields.bin).map(({ target }) => mention('bin', target)),
    ...main('browser', fields.browser),
    ...[fields.unpkg, fields.jsdelivr].flatMap((value) => main('cdn', value)),
    ...main('source', fields.source),
  ];
  // As an object, `browser` names files to load in the place of others.
  const replacements = Object.entries(isRecord(fields.browser) ? fields.browser : {}).flatMap(([from, to]) => {
    const replaced = named.find(({ file }) => file === path.resolve(layout.root, from));
    const conditions = replaced?.field === 'module' ? ['module'] : (replaced?.conditions ?? []);
    return replaced && typeof to === 'string' ? { ...mention('browser', to, replaced.subpath), conditions } : [];
  });
  return [...named, ...replacements];
}

/** The files of the package that its `browser` field replaces by others. */
export function replacedInBrowsers({ root, browser }: Manifest): string[] {
  const names = isRecord(browser) ? Object.keys(browser) : [];
  return names.filter((name) => name.startsWith('.')).map((name) => path.resolve(root, name));
}

/** Every mention of a file, with patterns expanded. pnpm and Yarn publish the fields of `publishConfig`. */
export function publishedFiles(manifest: Manifest, layout: Layout): Mention[] {
  return [manifest, ...(isRecord(manifest.publishConfig) ? [manifest.publishConfig] : [])].flatMap((fields) =>
    filesIn(fields, layout),
  );
}
