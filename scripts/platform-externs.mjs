// Writes externs/platform.js: what TypeScript's lib files declare and Closure's own externs lack.
// Run `npm run platform-externs` after a change of either version.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from '#typescript';
import { declaredProperties, declareNamespace } from '../dist/externs/statements.js';
import { declareMembers, declareValue } from '../dist/externs/type-declarations.js';
import { declareBareNames, printExterns } from '../dist/externs/write-externs.js';
import { builtinExterns } from '../dist/jsdoc/builtin-externs.js';
import { builtinTypeOf } from '../dist/jsdoc/builtin-types.js';
import { instance } from '../dist/jsdoc/closure-type.js';
import { basesOf, classOrInterfaceOf } from '../dist/surface/types.js';
import { isIdentifierName } from '../dist/jsdoc/identifiers.js';
import { TOP_SCOPE } from '../dist/jsdoc/scope.js';
import { typeParametersOf } from '../dist/jsdoc/shape.js';
import { constructorParameters, parameterTags } from '../dist/jsdoc/signature.js';
import { Translator } from '../dist/jsdoc/translator.js';

export const PLATFORM_FILE = fileURLToPath(new URL('../externs/platform.js', import.meta.url));

const LIB_FOLDER = path.dirname(ts.getDefaultLibFilePath({}));
const WORKER_LIB = 'lib.webworker.d.ts';
const closure = builtinExterns();

/** Whether Closure finds a member on one of its types, or on a base of that. */
function closureHas(type, member) {
  const bases = closure.types.get(type)?.bases ?? [];
  return closure.names.has(`${type}.prototype.${member}`) || bases.some((base) => closureHas(base, member));
}

/** A declaration on a base would draw a warning, in Closure's own file, wherever the two types differ. */
function subclassHas(type, member) {
  const subclasses = [...closure.types].filter(([, { bases }]) => bases.includes(type));
  return subclasses.some(([name]) => closure.names.has(`${name}.prototype.${member}`) || subclassHas(name, member));
}

class PlatformGap {
  /** The classes that Closure lacks, by symbol. */
  classes = new Map();

  constructor() {
    const options = { lib: ['lib.esnext.d.ts', 'lib.dom.d.ts'], types: [], strict: true };
    this.program = ts.createProgram([path.join(LIB_FOLDER, 'lib.esnext.d.ts')], options);
    this.checker = this.program.getTypeChecker();
    // A type that only TypeScript has, such as a dictionary of options, is written in place or as `?`.
    this.translator = new Translator(this.program, {
      ofType: (symbol) => this.classes.get(symbol),
      ofValue: () => undefined,
      ofUnnamed: () => undefined,
      isStructural: () => false,
      shows: (member) => member.name !== 'prototype',
    });
    const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Interface;
    const globals = this.checker.getSymbolsInScope(this.program.getSourceFiles()[0], meaning);
    this.named = this.withMembers('', globals);
    for (const [name, symbol] of this.named) {
      if (this.isConstructor(symbol) && !closure.names.has(name)) this.classes.set(symbol, name);
    }
  }

  /** Each symbol under its qualified name, a namespace before its members. */
  withMembers(prefix, symbols) {
    return symbols
      .filter((symbol) => symbol.declarations?.length)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((symbol) => {
        const members = symbol.flags & ts.SymbolFlags.ValueModule ? this.checker.getExportsOfModule(symbol) : [];
        return [[prefix + symbol.name, symbol], ...this.withMembers(`${prefix}${symbol.name}.`, members)];
      });
  }

  isConstructor(symbol) {
    if (!(symbol.flags & ts.SymbolFlags.Interface && symbol.flags & ts.SymbolFlags.Variable)) return false;
    return this.checker.getTypeOfSymbol(symbol).getConstructSignatures().length > 0;
  }

  /** The nearest ancestor that is a class to Closure. The others are mixins. */
  superclassOf(type) {
    const bases = basesOf(this.checker, type).flatMap((base) => classOrInterfaceOf(base) ?? []);
    return bases.find(
      ({ symbol }) => this.classes.has(symbol) || builtinTypeOf(this.program, symbol)?.kind === 'class',
    );
  }

  nameOf({ symbol }) {
    return this.classes.get(symbol) ?? builtinTypeOf(this.program, symbol).name;
  }

  declareClass(name, symbol) {
    const superclass = this.superclassOf(this.checker.getDeclaredTypeOfSymbol(symbol));
    const signatures = this.checker.getTypeOfSymbol(symbol).getConstructSignatures();
    const parameters = constructorParameters(this.translator, signatures, TOP_SCOPE);
    const templates = typeParametersOf(this.checker, symbol).map((parameter) => parameter.symbol.name);
    const tags = [
      { name: 'constructor' },
      ...(templates.length ? [{ name: 'template', text: templates.join(', ') }] : []),
      ...(superclass ? [{ name: 'extends', type: instance(this.nameOf(superclass)) }] : []),
      ...parameterTags(parameters),
    ];
    return { tags, name, parameters: parameters.map((parameter) => parameter.name) };
  }

  /** The variable itself if Closure lacks it, and else the statics that it lacks. */
  declareGlobal(name, symbol) {
    if (!(symbol.flags & ts.SymbolFlags.Value)) return [];
    const isNew = !closure.names.has(name);
    if (symbol.flags & ts.SymbolFlags.ValueModule) return isNew ? [declareNamespace(name)] : [];
    // Closure has many members of the window as such only, so that a variable that was never declared is an error.
    if (isNew && !this.classes.has(symbol)) {
      const isHandler = this.checker.getTypeOfSymbol(symbol).isUnion();
      return isHandler || closureHas('Window', name) ? [] : declareValue(this.translator, name, symbol, 1);
    }
    const type = this.checker.getTypeOfSymbol(symbol);
    const isInstance = type.symbol && type.symbol !== symbol && this.isConstructor(type.symbol);
    const statics = (
      isInstance || type.isUnionOrIntersection() || !(type.flags & ts.TypeFlags.Object) ? [] : type.getProperties()
    )
      .filter((member) => isIdentifierName(member.name) && member.name !== 'prototype')
      .filter((member) => !closure.names.has(`${name}.${member.name}`) && !closureHas(type.symbol?.name, member.name))
      .flatMap((member) => declareValue(this.translator, `${name}.${member.name}`, member, 1));
    return [...(isNew ? [this.declareClass(name, symbol)] : []), ...statics];
  }

  declareInstanceMembers(name, symbol) {
    if (!(symbol.flags & ts.SymbolFlags.Interface)) return [];
    const builtin = builtinTypeOf(this.program, symbol);
    // A new member of one of Closure's interfaces would be missing from each class that implements it.
    if (!this.classes.has(symbol) && (builtin?.kind !== 'class' || builtin.name !== name)) return [];
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    const superclass = this.superclassOf(type);
    const isMissing = (member) =>
      isIdentifierName(member.name) &&
      !closureHas(name, member.name) &&
      !superclass?.getProperty(member.name) &&
      !subclassHas(name, member.name);
    const parameters = typeParametersOf(this.checker, symbol).slice(0, builtin?.templates.length);
    const templates = new Map(parameters.map((each, at) => [each, builtin?.templates[at] ?? each.symbol.name]));
    const members = type.getProperties().filter(isMissing);
    return declareMembers(this.translator, name, members, 'class', { ...TOP_SCOPE, templates });
  }
}

/** The names of members and of globals that a lib file writes without quotes. */
function namesIn(file) {
  const names = [];
  const visit = (node) => {
    const isValue = ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node);
    const isMember = ts.isTypeElement(node) || ts.isClassElement(node);
    if ((isValue || isMember) && node.name && ts.isIdentifier(node.name)) names.push(node.name.text);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return names;
}

export function platformExterns() {
  const gap = new PlatformGap();
  const typed = gap.named.map(([name, symbol]) => [
    ...gap.declareGlobal(name, symbol),
    ...gap.declareInstanceMembers(name, symbol),
  ]);

  // A worker's declarations contradict the window's, so only their names are read.
  const workerText = fs.readFileSync(path.join(LIB_FOLDER, WORKER_LIB), 'utf8');
  const worker = ts.createSourceFile(WORKER_LIB, workerText, ts.ScriptTarget.Latest);
  const known = declaredProperties([...typed.flat(), ...[...closure.names].map((name) => ({ tags: [], name }))]);
  const names = [worker, ...gap.program.getSourceFiles()].flatMap(namesIn);
  const others = declareBareNames(
    'platform$OtherNames',
    names.filter((name) => !known.has(name)),
  );
  const overview = `What the lib files of TypeScript ${ts.versionMajorMinor} declare and Closure's own externs lack. Generated by scripts/platform-externs.mjs. Do not edit.`;
  return printExterns([...typed, others], overview);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) fs.writeFileSync(PLATFORM_FILE, platformExterns());
