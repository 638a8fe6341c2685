// Writes dist/library.json: what the analysis needs to know of the standard library and the web platform, taken from
// TypeScript's `lib` files. src/flow/language/library/description.ts explains the format.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const folder = path.dirname(ts.getDefaultLibFilePath({}));
const isPlatformFile = (name) => /^lib\.(dom|webworker)\b/.test(name);
const files = fs
  .readdirSync(folder)
  .filter((name) => /^lib\.(es|dom|webworker)/.test(name) && !name.includes('.full.'))
  .sort()
  .map((name) =>
    ts.createSourceFile(name, fs.readFileSync(path.join(folder, name), 'utf8'), ts.ScriptTarget.Latest, true),
  );

const BINARY = /^((Big)?(Ui|I)nt\d+(Clamped)?Array|Float\d+Array|(Shared)?ArrayBuffer(View|Like)?|DataView)$/;
const LIST = /^(Readonly)?(Array|Set|Map)$|^ArrayLike$|Itera(ble|tor)/;
/** The classes and namespaces whose objects the analysis tells apart. All others are the platform's. */
const LANGUAGE =
  /^(Object|Function|Array|String|Number|Boolean|BigInt|Symbol|RegExp|(Weak)?(Map|Set)|WeakRef|FinalizationRegistry|Promise|Proxy|Reflect|JSON|Math|Iterator|\w*Error|console)$/;

const interfaces = new Map();
const aliases = new Map();
const variables = new Map();
const functions = [];
const namespaces = new Map();
const append = (map, name, items) => map.set(name, [...(map.get(name) ?? []), ...items]);

function collect(statements, file, namespace) {
  for (const node of statements) {
    if (ts.isInterfaceDeclaration(node)) append(interfaces, node.name.text, [{ node, file, namespace }]);
    else if (ts.isTypeAliasDeclaration(node)) aliases.set(node.name.text, node.type);
    else if (ts.isModuleDeclaration(node))
      collect(node.body.statements, file, node.name.text === 'global' ? undefined : node.name.text);
    else {
      const declared = ts.isVariableStatement(node)
        ? node.declarationList.declarations
        : ts.isFunctionDeclaration(node)
          ? [node]
          : [];
      if (namespace) append(namespaces, namespace, declared);
      for (const each of declared) {
        if (ts.isVariableDeclaration(each)) variables.set(each.name.text, { node: each, file, namespace });
        else if (!namespace) functions.push(each);
      }
    }
  }
}
for (const file of files) collect(file.statements, file.fileName);

const merge = (...flags) => [...new Set(flags.join(''))].sort().join('');
const membersOf = (name) => (interfaces.get(name) ?? []).flatMap(({ node }) => node.members);

function callbackFlags({ parameters, type }, seen) {
  const usesResult = type && type.kind !== ts.SyntaxKind.AnyKeyword && /[ad]/.test(flagsOf(type, seen));
  return merge(
    'c',
    usesResult ? 'r' : '',
    parameters.some((each) => flagsOf(each.type, seen).includes('a')) ? 'v' : '',
  );
}

function memberFlags(members, seen) {
  const signature = members.find(ts.isCallSignatureDeclaration);
  if (signature) return callbackFlags(signature, seen);
  if (members.some(ts.isConstructSignatureDeclaration)) return 'k';
  return members.some(ts.isIndexSignatureDeclaration) ? 'a' : 'd';
}

function referenceFlags({ typeName, typeArguments = [] }, seen) {
  const name = typeName.text ?? typeName.right.text;
  const inner = () => merge(...typeArguments.map((each) => flagsOf(each, seen)));
  if (seen.includes(name)) return '';
  if (BINARY.test(name)) return 'b';
  if (/^Promise(Like)?$/.test(name)) return merge('p', inner());
  if (LIST.test(name)) return merge('l', inner());
  if (name === 'Function') return 'c';
  if (name === 'RegExp' || (typeName.left?.text === 'Temporal' && variables.has(name))) return 'o';
  if (name === 'Record') return /c/.test(inner()) ? 'ac' : /a/.test(inner()) ? 'a' : 'j';
  if (name === 'Object') return 'a';
  if (/^(Partial|Required|Readonly|Omit|Pick)$/.test(name)) return flagsOf(typeArguments[0], seen);
  if (aliases.has(name)) return flagsOf(aliases.get(name), [...seen, name]);
  if (!interfaces.has(name)) return bounds.has(name) ? flagsOf(bounds.get(name), [...seen, name]) : 'a';
  const bases = interfaces.get(name).flatMap(({ node }) => node.heritageClauses?.flatMap(({ types }) => types) ?? []);
  const isClass = variables.has(name) || bases.some(({ expression }) => variables.has(expression.text));
  return isClass ? 'o' : memberFlags(membersOf(name), [...seen, name]);
}

/** The constraints of the type parameters of the signature that is being described. */
let bounds = new Map();

function flagsOf(type, seen = []) {
  const { SyntaxKind: Kind } = ts;
  const all = (types) => merge(...types.map((each) => flagsOf(each, seen)));
  switch (type?.kind) {
    case Kind.VoidKeyword:
    case Kind.UndefinedKeyword:
    case Kind.NeverKeyword:
      return '';
    case Kind.NumberKeyword:
    case Kind.BooleanKeyword:
    case Kind.BigIntKeyword:
    case Kind.TypePredicate:
      return 'n';
    case Kind.StringKeyword:
    case Kind.TemplateLiteralType:
    case Kind.SymbolKeyword:
      return 's';
    case Kind.LiteralType:
      return ts.isStringLiteral(type.literal) ? 's' : type.literal.kind === Kind.NullKeyword ? '' : 'n';
    case Kind.TypeQuery:
      return 'ko';
    case Kind.ThisType:
    case Kind.IndexedAccessType:
      return 'o';
    case Kind.TypeOperator:
      return type.operator === Kind.ReadonlyKeyword ? flagsOf(type.type, seen) : 's';
    case Kind.ParenthesizedType:
    case Kind.NamedTupleMember:
    case Kind.OptionalType:
    case Kind.RestType:
      return flagsOf(type.type, seen);
    case Kind.UnionType:
    case Kind.IntersectionType:
      return all(type.types);
    case Kind.ArrayType:
      return merge('l', flagsOf(type.elementType, seen));
    case Kind.TupleType:
      return merge('l', all(type.elements));
    case Kind.FunctionType:
      return callbackFlags(type, seen);
    case Kind.ConstructorType:
      return 'k';
    case Kind.TypeLiteral:
      return memberFlags(type.members, seen);
    case Kind.TypeReference:
      return referenceFlags(type, seen);
    default:
      return 'a';
  }
}

function boundsOf(...nodes) {
  const parameters = nodes.flatMap(({ typeParameters }) => typeParameters ?? []);
  return new Map(parameters.flatMap(({ name, constraint }) => (constraint ? [[name.text, constraint]] : [])));
}

function addSignature(entry, signature) {
  const { parameters, type } = signature;
  bounds = boundsOf(signature.parent, signature);
  entry.parameters ??= [];
  parameters
    .filter(({ name }) => name.text !== 'this')
    .forEach(({ dotDotDotToken, type: declared }, at) => {
      const flags = flagsOf(declared);
      if (dotDotDotToken) entry.rest = merge(entry.rest ?? '', flagsOf(declared.elementType ?? declared));
      else entry.parameters[at] = merge(entry.parameters[at] ?? '', flags);
    });
  entry.result = merge(entry.result ?? '', flagsOf(type));
}

/** The members through which events, streams and signals carry a value itself. All others that take `any` copy it. */
const CARRYING =
  /^(detail|data|error|reason|cause|info|promise|state|value|abort|cancel|enqueue|write|transform|reportError|postTask|request|init(Custom|Message)Event)$/;
const TESTING = /^(isView|isNaN|isFinite|has|includes)$/;

function refine(table) {
  for (const [name, entry] of Object.entries(table)) {
    if (CARRYING.test(name)) continue;
    const refined = (kinds) => merge(kinds.replace('a', 'j').replace('v', 'w'));
    entry.parameters &&= entry.parameters.map((kinds) =>
      TESTING.test(name) ? kinds.replace('a', 'n') : refined(kinds),
    );
    for (const part of ['value', 'assigned', 'rest', 'result']) entry[part] &&= refined(entry[part]);
  }
}

function addMember(table, member) {
  const name = member.name?.text;
  if (name === undefined || name === 'prototype') return;
  const entry = (table[name] ??= {});
  bounds = boundsOf(member.parent);
  if (ts.isMethodSignature(member) || ts.isFunctionDeclaration(member)) return addSignature(entry, member);
  const flags = flagsOf(ts.isSetAccessor(member) ? member.parameters[0].type : member.type);
  const isReadOnly =
    ts.isGetAccessor(member) || member.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ReadonlyKeyword);
  if (!ts.isSetAccessor(member)) entry.value = merge(entry.value ?? '', flags);
  if (!isReadOnly) entry.assigned = merge(entry.assigned ?? '', flags);
}

function tableOf(members, table = Object.create(null)) {
  for (const member of members) addMember(table, member);
  return table;
}

function staticsOf(name) {
  const type = variables.get(name)?.node.type;
  const declared = !type ? [] : ts.isTypeLiteralNode(type) ? type.members : membersOf(type.typeName?.text);
  return [...declared, ...(namespaces.get(name) ?? [])];
}

const isLanguage = (name) =>
  LANGUAGE.test(name) &&
  (name === 'console' || !isPlatformFile(variables.get(name)?.file ?? '')) &&
  !variables.get(name)?.namespace;
const names = [...new Set([...variables.keys(), ...namespaces.keys()])].sort();
const library = {
  language: {},
  classes: {},
  globals: tableOf(functions),
  platform: tableOf(functions),
  binary: tableOf([]),
  dictionaries: tableOf([]),
};

for (const name of names) {
  const statics = staticsOf(name);
  const signatures = statics.filter(
    (each) => ts.isConstructSignatureDeclaration(each) || ts.isCallSignatureDeclaration(each),
  );
  if (isLanguage(name)) {
    const instanceTypes = name === 'Iterator' ? ['Iterator', 'IteratorObject', 'Generator'] : [name];
    library.language[name] = { statics: tableOf(statics), members: tableOf(instanceTypes.flatMap(membersOf)) };
    continue;
  }
  const { node, namespace } = variables.get(name) ?? {};
  for (const table of namespace ? [library.platform] : [library.globals, library.platform]) {
    if (!signatures.length)
      table[name] = { ...table[name], value: merge(table[name]?.value ?? '', node ? flagsOf(node.type) : 'o') };
    if (!signatures.length && node && table === library.globals) addMember(table, node);
    for (const signature of signatures) addSignature((table[name] ??= {}), signature);
  }
  // The classes of a namespace have their own turn.
  tableOf(
    statics.filter((each) => !ts.isVariableDeclaration(each)),
    library.platform,
  );
}

/** An interface with a class is the platform's own. So are its mixins, which such an interface extends. */
const ownedByPlatform = new Set([...variables.keys()].filter((name) => interfaces.has(name) && !isLanguage(name)));
for (const name of ownedByPlatform) {
  for (const { node } of interfaces.get(name))
    for (const { expression } of node.heritageClauses?.flatMap(({ types }) => types) ?? [])
      if (interfaces.has(expression.text) && !isLanguage(expression.text)) ownedByPlatform.add(expression.text);
}
for (const [name, declarations] of interfaces) {
  const isPlatforms =
    declarations.some(({ file, namespace }) => isPlatformFile(file) || namespace) || /Options$/.test(name);
  if (BINARY.test(name)) tableOf(membersOf(name), library.binary);
  else if (ownedByPlatform.has(name)) tableOf(membersOf(name), library.platform);
  else if (isPlatforms && !/Map$/.test(name) && name !== 'Console') {
    // The platform both reads such objects and returns them.
    tableOf(membersOf(name), library.dictionaries);
    for (const member of membersOf(name)) {
      const entry = library.platform[member.name?.text];
      const assigned = entry?.assigned;
      addMember(library.platform, member);
      if (entry) entry.assigned = assigned;
    }
  }
}

/** What `new` makes of a class that stands alone has just that class's members, as `TextDecoder` has its own `decode`. */
for (const [name, declarations] of interfaces) {
  const entries = [library.globals[name], library.platform[name]].filter(
    (entry) => entry?.parameters && entry.result.includes('o'),
  );
  const hasBase = declarations.some(({ node }) =>
    node.heritageClauses?.some(({ types }) => types.some(({ expression }) => variables.has(expression.text))),
  );
  if (!entries.length || hasBase || isLanguage(name) || BINARY.test(name)) continue;
  const withMixins = (each) => [
    ...membersOf(each),
    ...(interfaces.get(each) ?? []).flatMap(
      ({ node }) =>
        node.heritageClauses?.flatMap(({ types }) => types.flatMap(({ expression }) => withMixins(expression.text))) ??
        [],
    ),
  ];
  library.classes[name] = tableOf(withMixins(name));
  for (const entry of entries) entry.makes = name;
}

for (const table of [library.globals, library.platform, library.dictionaries, ...Object.values(library.classes)])
  refine(table);
fs.mkdirSync(new URL('../dist', import.meta.url), { recursive: true });
fs.writeFileSync(new URL('../dist/library.json', import.meta.url), JSON.stringify(library));
