// A framework that writes its own pages may note the chunks' file names before we run, so they cannot be changed. The
// bundler's hashes are then made to cover everything that decides a chunk's final bytes, which is the whole program.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import path from 'node:path';
import { resolveOptions } from '../project/options.js';
import { readText } from '../project/read-text.js';
import { findTemplateFiles } from '../project/template-files.js';
import type { AppOptions } from './options.js';

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

export class ProgramDigest {
  private readonly parts: string[];
  private readonly waiting: (() => void)[] = [];
  private digest?: string;

  constructor({ cwd = '.', keep = [], templates, keepNames, debug }: AppOptions, root: string) {
    const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
    const pages = findTemplateFiles(resolveOptions({ cwd: path.resolve(root, cwd), templates })).map(readText);
    this.parts = [sha256(JSON.stringify([version, keep.map(String), keepNames, debug, pages]))];
  }

  add(code: string): void {
    this.parts.push(sha256(code));
  }

  /** Rollup asks for a chunk's hash as soon as that chunk is rendered, so each has to wait for the others. */
  whenAllAreAdded(chunkCount: number): Promise<void> {
    const all = new Promise<void>((resolve) => this.waiting.push(resolve));
    if (this.waiting.length === chunkCount) for (const resolve of this.waiting) resolve();
    return all;
  }

  /** Chunks are rendered in no fixed order. */
  get value(): string {
    return (this.digest ??= sha256(this.parts.toSorted().join()));
  }
}
