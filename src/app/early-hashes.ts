// Another plugin may note the chunks' file names before we run, and then they cannot be changed. The bundler's hashes are
// instead made to cover everything that decides a chunk's final bytes, which is the whole program.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { NormalizedInputOptions, NormalizedOutputOptions, PluginContext, RenderedChunk } from 'rollup';
import { resolveOptions } from '../project/options/options.js';
import { isFile } from '../project/paths.js';
import { readText } from '../project/read-text.js';
import { findTemplateFiles } from '../project/template-files.js';
import type { Target } from './bundle.js';
import type { AppOptions } from './options.js';

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

/** These put file names only into the bundle's own files, where they can be brought up to date. */
const LEAVE_NO_NOTES =
  /^(closurize(-maps)?|vite:(worker|asset|css-post|build-html|build-import-analysis|license|(ssr-)?manifest|reporter)|native:manifest-compatible)$/;

/** The name of a plugin that gets to know the file names as the bundler chose them. */
export function findNoteTaker(
  context: PluginContext,
  { input, plugins }: NormalizedInputOptions,
  output: NormalizedOutputOptions,
): string | undefined {
  const others = [...plugins, ...output.plugins].filter(({ name }) => !LEAVE_NO_NOTES.test(name));
  // `getFileName` answers with the first name of an emitted chunk, however late it is asked.
  const hasEmittedChunks = (): boolean =>
    [...context.getModuleIds()].filter((id) => context.getModuleInfo(id)?.isEntry).length > Object.keys(input).length;
  return others.find(({ generateBundle, writeBundle }) => generateBundle || (writeBundle && hasEmittedChunks()))?.name;
}

/** Of one output. */
export class ProgramDigest {
  readonly chunks = new Set<RenderedChunk | string>();
  private readonly parts: string[];
  private readonly waiting: (() => void)[] = [];
  private digest?: string;

  constructor(
    { cwd = '.', templates, nameCache, ...options }: AppOptions,
    root: string,
    inputs: string[],
    target: Target,
  ) {
    const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
    const resolved = resolveOptions({ cwd: path.resolve(root, cwd), templates, nameCache });
    const pages = inputs.filter((input) => input.endsWith('.html')).map((input) => path.resolve(root, input));
    const files = [...findTemplateFiles(resolved), ...pages, resolved.nameCache ?? ''].filter(isFile);
    const settings = [version, { ...options, explain: undefined }, target, files.map(readText)];
    this.parts = [sha256(JSON.stringify(settings, (_, value) => (value instanceof RegExp ? String(value) : value)))];
  }

  add(code: string, chunk: RenderedChunk): void {
    this.chunks.add(chunk).add(chunk.fileName);
    this.parts.push(sha256(code));
    this.digest = undefined;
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

/**
 * Several outputs may be under way at once, and `augmentChunkHash` is not told which one a chunk belongs to. Rollup
 * passes the object that it passed to `renderChunk`. Rolldown makes a new one, so every output with that name counts.
 */
export function digestFor(chunk: RenderedChunk, digests: readonly ProgramDigest[]): string {
  const own = digests.find(({ chunks }) => chunks.has(chunk));
  return (own ? [own] : digests.filter(({ chunks }) => chunks.has(chunk.fileName))).map(({ value }) => value).join();
}
