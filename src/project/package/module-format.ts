// Node reads a script's format from its extension, and for `.js` from the nearest package.json. Where `exports` asks
// for the other format in a folder that has no other use, a package.json of one field is written there.
import path from 'node:path';
import { ownOutputTest } from './hand-written.js';
import type { Manifest } from './manifest.js';
import { readJsonObject } from '../typescript/parse.js';
import { ancestors, isFile, isInside, toPosix } from '../paths.js';
import type { Mention } from './published.js';

export type ModuleFormat = 'esm' | 'cjs';

function byExtension(file: string): ModuleFormat | undefined {
  return /\.m[jt]s$/.test(file) ? 'esm' : /\.c[jt]s$/.test(file) ? 'cjs' : undefined;
}

export function isForBundlers({ field, conditions }: Mention): boolean {
  return field === 'module' || conditions.includes('module');
}

export class ModuleFormats {
  /** The folders that get a package.json. */
  readonly marked = new Map<string, ModuleFormat>();
  readonly #isOwnOutput: (file: string) => boolean;

  constructor(
    private readonly manifest: Manifest,
    mentions: readonly Mention[],
  ) {
    this.#isOwnOutput = ownOutputTest(manifest.root);
    const open = mentions.filter(({ file }) => !byExtension(file));
    const files = [...new Set(open.map(({ file }) => file))];
    const wishes = new Map(files.map((file) => [file, this.#wish(open.filter((each) => each.file === file))]));
    const scripts = files.filter((file) => !file.endsWith('.ts'));
    for (const file of scripts) {
      const wish = wishes.get(file);
      if (!wish || wish === this.of(file)) continue;
      const suitsAll = (folder: string): boolean =>
        scripts.every((other) => !isInside(folder, other) || (wishes.get(other) ?? this.of(other)) === wish);
      const folder = this.#foldersAbove(file).findLast(
        (each) => suitsAll(each) && !this.#hasForeignManifest(each) && this.#isFormatFolder(each, scripts),
      );
      if (folder) this.marked.set(folder, wish);
    }
  }

  /** The format that Node gives a script or a declaration file, once the output is written. */
  of(file: string): ModuleFormat {
    const fixed = byExtension(file);
    if (fixed) return fixed;
    const folder = this.#foldersAbove(file).find((each) => this.marked.has(each) || this.#hasForeignManifest(each));
    if (folder && this.marked.has(folder)) return this.marked.get(folder)!;
    const { type } = folder ? readJsonObject(path.join(folder, 'package.json'), 'bad-package-json') : this.manifest;
    return type === 'module' ? 'esm' : 'cjs';
  }

  #wish(mentions: readonly Mention[]): ModuleFormat | undefined {
    const under = (condition: string): boolean => mentions.some(({ conditions }) => conditions.includes(condition));
    if (under('require')) return under('import') ? undefined : 'cjs';
    if (under('import')) return mentions.some(({ field }) => field === 'main') ? undefined : 'esm';
    return /(^|\/)(cjs|commonjs)\//.test(toPosix(path.relative(this.manifest.root, mentions[0]!.file)))
      ? 'cjs'
      : undefined;
  }

  /** A folder that holds all scripts is the output folder, where the package's own `type` is meant to hold. */
  #isFormatFolder(folder: string, scripts: readonly string[]): boolean {
    return /es|js/.test(path.basename(folder)) || scripts.some((script) => !isInside(folder, script));
  }

  #foldersAbove(file: string): string[] {
    const { root } = this.manifest;
    return ancestors(path.dirname(file)).filter((folder) => folder !== root && isInside(root, folder));
  }

  #hasForeignManifest(folder: string): boolean {
    const file = path.join(folder, 'package.json');
    return isFile(file) && !this.#isOwnOutput(file);
  }
}
