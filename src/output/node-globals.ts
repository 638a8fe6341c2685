// Code that was written for CommonJS may be published as an ES module, where Node has no `__dirname` or `require`.
import MagicString from 'magic-string';
import type { Markers } from '../closure/markers.js';
import { edited, type Mapped } from '../syntax/edits.js';
import { parentOf, Tree, type Node } from '../syntax/tree.js';

/** Declares those that the module uses. Code that tests for one with `typeof` knows that it may be missing. */
export function withNodeGlobals(module: Mapped, { prefix }: Markers): Mapped {
  if (!/\b(__dirname|__filename|require)\b/.test(module.code)) return module;
  const uses = new Tree(module.code).scopes.globalScope!.through.map(({ identifier }) => identifier);
  const isTested = (use: Node): boolean => (parentOf(use) as { operator?: string }).operator === 'typeof';
  const helper = (name: string, from: string): string => `import{${name} as ${prefix}${name}}from"node:${from}";`;
  const declarations = {
    __filename: `${helper('fileURLToPath', 'url')}var __filename=${prefix}fileURLToPath(import.meta.url);`,
    __dirname: `import*as ${prefix}url from"node:url";${helper('dirname', 'path')}var __dirname=${prefix}dirname(${prefix}url.fileURLToPath(import.meta.url));`,
    require: `${helper('createRequire', 'module')}var require=${prefix}createRequire(import.meta.url);`,
  };
  const needed = Object.entries(declarations).filter(([name]) => {
    const own = uses.filter((use) => use.name === name) as Node[];
    return own.length > 0 && !own.some(isTested);
  });
  if (needed.length === 0) return module;
  return edited(module, new MagicString(module.code).prepend(needed.map(([, text]) => text).join('')));
}
