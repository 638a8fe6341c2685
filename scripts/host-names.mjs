// Writes externs/host-names.json: the names that the language, browsers and Node use.
// Run `npm run host-names` with a newer TypeScript, Chromium or Node. It only adds names.
import fs from 'node:fs';
import { builtinModules } from 'node:module';
import path from 'node:path';
import { parse } from 'acorn';
import globals from 'globals';
import { chromium } from 'playwright-core';
import ts from 'typescript';

const FILE = new URL('../externs/host-names.json', import.meta.url);

/** What hosts look up on the program's own objects, and so define on none of theirs. */
const HOOKS = `adoptedCallback attributeChangedCallback connectedCallback connectedMoveCallback disconnectedCallback
  disabledFeatures formAssociated formAssociatedCallback formDisabledCallback formResetCallback formStateRestoreCallback
  observedAttributes parameterDescriptors process paint inputProperties inputArguments contextOptions layout
  intrinsicSizes animate handleEvent acceptNode lookupNamespaceURI createHTML createScript createScriptURL
  prepareStackTrace inspect toJSON then return throw next`.split(/\s+/);

/** Globals of browsers that are gone, which packages still test for. */
const RETIRED = ['ActiveXObject', 'XDomainRequest', 'attachEvent', 'clipboardData', 'detachEvent', 'opera'];

function namesInHost() {
  const names = new Set();
  const add = (object) => Object.getOwnPropertyNames(object ?? {}).forEach((name) => names.add(name));
  const visit = (object, depth) => {
    add(object);
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(object)))
      if (depth && Object(value) === value) visit(value, depth - 1);
  };
  visit(globalThis, 3);
  Error.prepareStackTrace = (_, [site]) => add(Object.getPrototypeOf(site));
  void new Error().stack;
  delete Error.prepareStackTrace;
  return [...names];
}

async function browserNames() {
  const args = ['--no-sandbox', '--enable-experimental-web-platform-features'];
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium', args });
  const page = await browser.newPage();
  // Many interfaces exist only in a secure context, which a file is.
  await page.goto(new URL('../package.json', import.meta.url).href);
  return page.evaluate(namesInHost).finally(() => browser.close());
}

/** Every property name in Node's own JavaScript, with `fetch` but not the tools that it bundles. */
function nodeNames() {
  const names = namesInHost();
  const collect = (key, node) => {
    const name = node?.computed === false && (node.property ?? node.key).name;
    if (name) names.push(name);
    return typeof node === 'bigint' ? undefined : node;
  };
  for (const [id, code] of Object.entries(process.binding('natives')))
    if (typeof code === 'string' && id !== 'config' && !/^internal\/deps\/(?!undici)/.test(id))
      JSON.stringify(parse(code, { ecmaVersion: 'latest', allowReturnOutsideFunction: true }), collect);
  return names;
}

/** The members and the globals in TypeScript's lib files. */
function declaredNames() {
  const [members, variables] = [[], []];
  const folder = path.dirname(ts.getDefaultLibFilePath({}));
  const visit = (node) => {
    const name = node.name?.text;
    if (ts.isTypeElement(node) || ts.isClassElement(node)) members.push(name);
    if (ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isModuleDeclaration(node)) {
      members.push(name);
      if (!ts.findAncestor(node.parent, ts.isModuleBlock)) variables.push(name);
    }
    ts.forEachChild(node, visit);
  };
  for (const file of fs.readdirSync(folder).filter((name) => /^lib\..*\.d\.ts$/.test(name)))
    visit(ts.createSourceFile(file, fs.readFileSync(path.join(folder, file), 'utf8'), ts.ScriptTarget.Latest, true));
  return { members, variables };
}

const stored = fs.existsSync(FILE) ? JSON.parse(fs.readFileSync(FILE, 'utf8')) : {};
const list = (key, names, known = new Set()) =>
  [...new Set([...(stored[key]?.split(' ') ?? []), ...names])]
    .filter((name) => name && /^[a-z_$][\w$/]*$/i.test(name) && !known.has(name))
    .sort()
    .join(' ');
const environments = ['builtin', 'browser', 'worker', 'serviceworker', 'node', 'amd'];
const declared = declaredNames();
const members = list('members', [...HOOKS, ...declared.members, ...(await browserNames())]);
const names = {
  globals: list('globals', [
    ...RETIRED,
    ...declared.variables,
    ...environments.flatMap((each) => Object.keys(globals[each])),
  ]),
  members,
  nodeMembers: list('nodeMembers', nodeNames(), new Set(members.split(' '))),
  nodeModules: list('nodeModules', builtinModules),
};
fs.writeFileSync(FILE, `${JSON.stringify(names, null, 2)}\n`);
