// A consumer may compile the built library along with their own code. Its `.d.ts` does not show the names that it
// reads from JSON, spells as strings or takes from its environment, so the externs list what the built code mentions.
import type { Statement } from '../externs/statements.js';
import { declareBareNames, printGroups } from '../externs/write-externs.js';
import { builtinExterns } from '../jsdoc/builtin-externs.js';
import { isVariableName, toVariableName } from '../jsdoc/identifiers.js';
import { plainKey, Tree } from '../syntax/tree.js';
import { isDataCallee } from '../project/data.js';
import { filesNamedIn, type OutputFile } from './write.js';

const EXTERNS = /\.externs\.js$/;
const SCRIPT = /\.[cm]?js$/;
/** Closure supplies these itself when it reads CommonJS. */
const MODULE_VARIABLES = ['require', 'module', 'exports'];
const NAMES_IN_A_PATH = 16;

interface Mentions {
  properties: string[];
  globals: string[];
  /** The paths that its relative specifiers lead to. */
  imports: string[];
}

function mentionsOf(script: OutputFile): Mentions {
  const tree = new Tree(script.withoutData?.code ?? String(script.text));
  const members = tree.all('MemberExpression', 'Property', 'MethodDefinition', 'PropertyDefinition');
  return {
    properties: members.flatMap((member) => plainKey(member)?.name ?? []).concat(script.withoutData?.keys ?? []),
    globals: tree.scopes.globalScope!.through.map(({ identifier }) => identifier.name),
    imports: filesNamedIn(script),
  };
}

/** As `declareBareNames`, in a third of the space: `holder.a.b.c;` names three properties of unknown objects. */
function declareInPaths(holder: string, names: readonly string[]): Statement[] {
  const [head, ...members] = declareBareNames(holder, names);
  const keys = members.map(({ name }) => name.slice(holder.length));
  const paths = keys.flatMap((_, at) =>
    at % NAMES_IN_A_PATH ? [] : holder + keys.slice(at, at + NAMES_IN_A_PATH).join(''),
  );
  return head ? [head, ...paths.map((name) => ({ tags: [], name }))] : [];
}

/** The files of a build, with each entry's externs completed from the scripts that the entry loads. */
export function withBuiltNames(files: readonly OutputFile[], globalName: string): OutputFile[] {
  const scripts = files.filter((file) => SCRIPT.test(file.path) && !EXTERNS.test(file.path));
  const byPath = new Map(scripts.map((script) => [script.path, script]));
  const read = new Map<OutputFile, Mentions>();
  const mentions = (script: OutputFile): Mentions =>
    read.get(script) ?? read.set(script, mentionsOf(script)).get(script)!;
  const isMissing = (name: string): boolean =>
    isVariableName(name) &&
    name !== globalName &&
    !isDataCallee(name) &&
    !MODULE_VARIABLES.includes(name) &&
    !builtinExterns().names.has(name);

  return files.map((file) => {
    if (!EXTERNS.test(file.path)) return file;
    const beside = scripts.find((script) => script.path.replace(SCRIPT, '') === file.path.replace(EXTERNS, ''));
    const loaded = new Set(beside ? [beside] : scripts);
    for (const script of loaded) for (const each of mentions(script).imports) loaded.add(byPath.get(each) ?? script);
    const all = [...loaded].map(mentions);
    const declared = new Set(String(file.text).match(/(?<=^(?:var|function) )[\w$]+/gm));
    const globals = [...new Set(all.flatMap((each) => each.globals))].filter(
      (name) => isMissing(name) && !declared.has(name),
    );
    const groups = [
      globals.sort().map((name) => ({ tags: [{ name: 'suppress', text: '{duplicate}' }], name })),
      declareInPaths(
        `${toVariableName(globalName)}$$BuiltNames`,
        all.flatMap((each) => each.properties),
      ),
    ];
    return { ...file, text: file.text + printGroups(groups) };
  });
}
