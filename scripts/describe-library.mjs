// Writes dist/library.json: the names that TypeScript's `lib` files give to the standard library and the web platform.
// src/flow/language/library/description.ts explains the format.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const folder = path.dirname(ts.getDefaultLibFilePath({}));
const files = fs.readdirSync(folder).filter((name) => /^lib\.(es|dom|webworker)/.test(name));

/** Stands for the number of parameters of a function that takes any number, or is not declared as a method. */
const MANY = 99;

/** For each interface or namespace, how many parameters each member has. The globals are under `global`. */
const owners = new Map();
const ofLanguage = new Set();

function add(owner, name, arity) {
  if (!owners.has(owner)) owners.set(owner, new Map());
  owners.get(owner).set(name, Math.max(arity, owners.get(owner).get(name) ?? 0));
}

function nameOf({ name }) {
  const isSymbol = name && ts.isComputedPropertyName(name) && ts.isPropertyAccessExpression(name.expression);
  return isSymbol ? `@${name.expression.name.text}` : name?.text;
}

function arityOf({ parameters }) {
  if (!parameters || parameters.some(({ dotDotDotToken }) => dotDotDotToken)) return MANY;
  return parameters.filter(({ name }) => name.text !== 'this').length;
}

function collect(node, owner, file) {
  const isOwner = ts.isInterfaceDeclaration(node) || ts.isModuleDeclaration(node);
  const isMember = [ts.isTypeElement, ts.isModuleDeclaration, ts.isVariableDeclaration, ts.isFunctionDeclaration].some(
    (is) => is(node),
  );
  if (isMember && nameOf(node) && nameOf(node) !== owner) add(owner, nameOf(node), arityOf(node));
  if (isOwner && file.startsWith('lib.es')) ofLanguage.add(node.name.text);
  ts.forEachChild(node, (child) => void collect(child, isOwner ? node.name.text : isMember ? '' : owner, file));
}

for (const file of files.sort()) {
  const text = fs.readFileSync(path.join(folder, file), 'utf8');
  collect(ts.createSourceFile(file, text, ts.ScriptTarget.Latest), 'global', file);
}
// Engines have these, and no `lib` file declares them.
for (const name of ['__defineGetter__', '__defineSetter__', '__lookupGetter__', '__lookupSetter__'])
  add('Object', name, MANY);
add('Function', '@toStringTag', MANY);
for (const owner of ['IteratorObject', 'Generator', 'AsyncGenerator', 'AsyncIteratorObject'])
  for (const [name, arity] of owners.get(owner)) add('Iterator', name, arity);

const membersOf = (owner) => Object.fromEntries(owners.get(owner) ?? []);
const describe = (name) =>
  owners.has(`${name}Constructor`)
    ? { statics: membersOf(`${name}Constructor`), members: membersOf(name) }
    : { statics: membersOf(name), members: {} };
const globals = [...owners.get('global').keys()];
const library = {
  classes: Object.fromEntries(globals.filter((name) => ofLanguage.has(name)).map((name) => [name, describe(name)])),
  globals,
  platform: [...new Set([...owners.values()].flatMap((members) => [...members.keys()]))],
};
fs.mkdirSync(new URL('../dist', import.meta.url), { recursive: true });
fs.writeFileSync(new URL('../dist/library.json', import.meta.url), JSON.stringify(library));
