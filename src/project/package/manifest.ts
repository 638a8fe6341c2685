import path from 'node:path';
import { readJsonObject } from '../typescript/parse.js';
import { ancestors, findUp, isFile } from '../paths.js';

export interface Manifest {
  /** The folder of the nearest package.json, else the working folder. */
  root: string;
  name?: string;
  type?: string;
  main?: unknown;
  module?: unknown;
  source?: unknown;
  types?: unknown;
  typings?: unknown;
  browser?: unknown;
  unpkg?: unknown;
  jsdelivr?: unknown;
  bin?: unknown;
  imports?: unknown;
  publishConfig?: unknown;
  exports?: unknown;
  sideEffects?: boolean | string[];
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

export function readManifest(folder: string): Manifest {
  const file = findUp(folder, 'package.json');
  if (!file) return { root: folder };
  const fields = readJsonObject(file, 'bad-package-json');
  return { ...fields, name: typeof fields.name === 'string' ? fields.name : undefined, root: path.dirname(file) };
}

/**
 * The major version of TypeScript that a package or its workspace asks for. What is installed would not tell,
 * since package managers may hoist closurize's own copy.
 */
export function declaredTypeScript(root: string): number | undefined {
  for (const folder of ancestors(root).filter((ancestor) => isFile(path.join(ancestor, 'package.json')))) {
    const { dependencies, devDependencies } = readManifest(folder);
    const range = devDependencies?.typescript ?? dependencies?.typescript;
    if (range === undefined) continue;
    const installed = path.join(folder, 'node_modules/typescript/package.json');
    const version = isFile(installed) ? readJsonObject(installed, 'bad-package-json').version : range;
    const major = /(\d+)(?:\.|$)/.exec(String(version))?.[1];
    return major === undefined ? undefined : Number(major);
  }
  return undefined;
}
