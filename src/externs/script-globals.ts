// The globals that a package's UMD or browser build sets, found by reading it.
import path from 'node:path';
import type * as estree from 'estree';
import { enclosing, FUNCTIONS, isType, parentOf, plainKey, Tree, type Node } from '../syntax/tree.js';
import { readManifest } from '../project/package/manifest.js';
import { ancestors, filesIn, isFile, toPosix } from '../project/paths.js';
import { leavesOf } from '../project/package/published.js';
import { readText } from '../project/read-text.js';

const FOR_PAGES = /\.(umd|iife|global|browser|min)\.(\w+\.)*c?js$/;
/** A package with hundreds of builds, such as one for each language, has its main one among the first. */
const MOST_FILES = 6;

function keyOf(node: Node): string | undefined {
  if (node.type !== 'MemberExpression') return undefined;
  return plainKey(node)?.name ?? (node.property.type === 'Literal' ? String(node.property.value) : undefined);
}

/** What the branches beside the one for AMD assign, as in `typeof define === 'function' && define.amd ? … : self.X = …`. */
function setByUmd(tree: Tree): string[] {
  const amd = tree.all('MemberExpression').filter((node) => keyOf(node) === 'amd');
  // The wrappers of bundled packages lie deeper than the package's own.
  const depthOf = (node?: Node): number => (node ? 1 + depthOf(enclosing(node, FUNCTIONS)) : 0);
  const [test] = amd.sort((a, b) => depthOf(a) - depthOf(b));
  let choice: Node | undefined = test && enclosing(test, ['IfStatement', 'ConditionalExpression']);
  while (choice && isType(parentOf(choice), ['IfStatement', 'ConditionalExpression'])) choice = parentOf(choice);
  if (!choice || depthOf(choice) > 3) return [];
  const { start, end } = choice;
  return tree.all('AssignmentExpression').flatMap((node) => {
    const isOwn = node.start >= start && node.end <= end && enclosing(node, FUNCTIONS) === enclosing(choice, FUNCTIONS);
    const keys: string[] = [];
    let at: Node = node.left;
    for (; at.type === 'MemberExpression'; at = at.object) keys.unshift(keyOf(at) ?? 'exports');
    const isExported = [(at as estree.Identifier).name, ...keys].includes('exports');
    return isOwn && keys.length > 0 && !isExported ? keys.join('.') : [];
  });
}

/** The only variable of a script such as `var Vue = (function () { … })()`. */
function setByIife({ statements, topLevelVariables: [variable, another] }: Tree): string[] {
  const value = (variable?.defs[0]?.node as estree.VariableDeclarator | undefined)?.init;
  const isWrapped = value?.type === 'CallExpression' && isType(value.callee, FUNCTIONS);
  return isWrapped && !another && !statements.some(({ type }) => /^(Import|Export)/.test(type)) ? [variable!.name] : [];
}

function globalsOf(file: string): string[] {
  try {
    const text = readText(file);
    if (!/\.amd\b/.test(text) && !FOR_PAGES.test(file)) return [];
    const tree = new Tree(text);
    const names = setByIife(tree).length > 0 ? setByIife(tree) : setByUmd(tree);
    // `self.d3 = self.d3 || {}` only prepares for `self.d3.scale = …`.
    return [...new Set(names)].filter((name) => !names.some((other) => other.startsWith(`${name}.`)));
  } catch {
    // It is only a hint, and a file that cannot be read or parsed gives none.
    return [];
  }
}

/** The first build of an installed package that sets any globals. Its declarations may come from `@types`. */
export function findScriptGlobals(name: string, cwd: string): { file: string; globals: string[] } | undefined {
  const manifests = ancestors(cwd).map((folder) => path.join(folder, 'node_modules', name, 'package.json'));
  const manifest = manifests.find(isFile);
  if (!manifest) return undefined;
  const { root, unpkg, jsdelivr, browser, main, exports } = readManifest(path.dirname(manifest));
  const named = (...fields: unknown[]): string[] =>
    leavesOf(fields).flatMap(
      ({ target }) => ['', '.js'].map((end) => path.resolve(root, target + end)).find(isFile) ?? [],
    );
  const byName = [
    ...named(exports),
    ...['dist', 'umd', 'dist/umd', '.'].flatMap((folder) => filesIn(path.join(root, folder))),
  ]
    .filter((file) => FOR_PAGES.test(file))
    .sort((a, b) => path.basename(a).length - path.basename(b).length);
  for (const file of [
    ...new Set([...named(unpkg, jsdelivr, typeof browser === 'string' && browser, main), ...byName]),
  ].slice(0, MOST_FILES)) {
    const globals = globalsOf(file);
    if (globals.length > 0) return { file: `${name}/${toPosix(path.relative(root, file))}`, globals };
  }
  return undefined;
}
