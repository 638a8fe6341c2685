// The same three measures for either tool's externs.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { runCompiler } from '../../dist/closure/compiler.js';

/** closurize's own TypeScript, which reads all of the packages. */
const ts = createRequire(new URL('../../package.json', import.meta.url))('typescript');

/** The members that a package's exported and global types declare, found without either tool. */
export function declaredNames(entry, packageRoot) {
  const options = { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler, types: [] };
  const program = ts.createProgram([entry], options);
  const checker = program.getTypeChecker();
  const isOwn = (node) => path.resolve(node.getSourceFile().fileName).startsWith(packageRoot + path.sep);
  const globals = checker.getSymbolsInScope(program.getSourceFiles()[0], ts.SymbolFlags.Type | ts.SymbolFlags.Module);
  const module = checker.getSymbolAtLocation(program.getSourceFile(entry));
  const symbols = new Set([
    ...[...globals, ...checker.getAmbientModules()].filter((symbol) => symbol.declarations?.some(isOwn)),
    ...(module ? [module] : []),
  ]);
  const names = new Set();
  for (const symbol of symbols) {
    if (symbol.flags & ts.SymbolFlags.Alias) symbols.add(checker.getAliasedSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Module) checker.getExportsOfModule(symbol).forEach((each) => symbols.add(each));
    for (const member of symbol.declarations?.flatMap((node) => node.members ?? node.type?.members ?? []) ?? []) {
      const isPrivate = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;
      const isLibrary = program.isSourceFileDefaultLibrary(member.getSourceFile());
      if (member.name && ts.isIdentifier(member.name) && !isPrivate && !isLibrary) names.add(member.name.text);
    }
  }
  return [...names];
}

function typeExpressions(text) {
  const starts = text.matchAll(
    /(?:^\s*\*|\/\*\*)\s*@(?:type|const|param|return|typedef|this|enum|extends|implements) \{/gm,
  );
  return [...starts].map(({ 0: match, index }) => {
    let end = index + match.length;
    for (let depth = 1; depth > 0 && end < text.length; end++) depth += { '{': 1, '}': -1 }[text[end]] ?? 0;
    return text.slice(index + match.length, end - 1);
  });
}

/** Counts each named type, `*`, function type and lone `?`. Keys and a `?` that means "nullable" are not types. */
export function countTypes(text) {
  const tokens = typeExpressions(text).flatMap(
    (type) => type.replace(/\.\.\.|typeof |[\w$]+\s*:/g, ' ').match(/[\w$.]+|\*|\?(?![\w$({])/g) ?? [],
  );
  return { types: tokens.length, unknown: tokens.filter((token) => token === '?').length };
}

/** Compiles an object that has every name. Externs that do not load keep none. */
export async function compileProbe(text, names, folder) {
  fs.writeFileSync(path.join(folder, 'externs.js'), text);
  fs.writeFileSync(
    path.join(folder, 'probe.js'),
    `window['probe'] = {${names.map((name) => `${name}: 0`).join(',\n')}};`,
  );
  const flags = ['-O', 'ADVANCED', '-W', 'VERBOSE', '--use_types_for_optimization=false'];
  const { stdout, stderr } = await runCompiler([...flags, '--externs=externs.js', '--js=probe.js'], folder);
  if (stderr.includes('INTERNAL COMPILER ERROR')) throw new Error(stderr);
  const [, errors = 0, warnings = 0] = /(\d+) error\(s\), (\d+) warning\(s\)/.exec(stderr) ?? [];
  const keys = new Set([...stdout.matchAll(/([\w$]+)"?:/g)].map((match) => match[1]));
  return { kept: names.filter((name) => keys.has(name)).length, errors: Number(errors), warnings: Number(warnings) };
}

/** Closure reads a type name that nothing declares as `?`. Both tools' files suppress the warning, so that is undone. */
export async function countUnresolved(text, folder) {
  fs.writeFileSync(
    path.join(folder, 'exposed.js'),
    text.replaceAll(/@suppress \{[^}]*\}/g, '@suppress {const,duplicate}'),
  );
  fs.writeFileSync(path.join(folder, 'empty.js'), '');
  const flags = ['--checks_only', '-W', 'VERBOSE', '--jscomp_off=undefinedVars', '--continue_after_errors'];
  const { stderr } = await runCompiler([...flags, '--externs=exposed.js', '--js=empty.js'], folder);
  return stderr.match(/\[JSC_UNRECOGNIZED_TYPE_ERROR\]/g)?.length ?? 0;
}
