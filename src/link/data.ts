// Takes large data out of JSON modules and bundled JavaScript. `project/data.ts` tells why.
import MagicString from 'magic-string';
import type { Plugin } from 'rollup';
import ts from '#typescript';
import { countValues, DATA_CALLEES, findTables, LARGE_DATA } from '../project/data.js';
import type { Data } from '../project/json.js';
import { isFile } from '../project/paths.js';
import type { Project } from '../project/project.js';

/** An object with fewer keys is carried member by member, so that those which nothing reads are left out. */
const MANY_KEYS = 100;
const STRINGS = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\\n]*`|\/\/.*/g;

const callOf = (callee: string): string => ` /*#__PURE__*/ ${callee}()`;

/** A quick test that spares most modules a parse: a table is a long stretch of commas with no code in it. */
function mayHoldTable(code: string): boolean {
  const isLong = (text: string): boolean => text.length >= 2 * LARGE_DATA.inCode;
  const stretches = isLong(code) ? code.replace(STRINGS, '0').split(/[(;=]/) : [];
  return stretches.some((text) => isLong(text) && text.split(',', LARGE_DATA.inCode).length > LARGE_DATA.inCode / 2);
}

function isImportedByName({ sources, importsOf }: Project, file: string): boolean {
  const namesMembers = ({ parent }: ts.Node): boolean => {
    const clause = parent && ts.isImportDeclaration(parent) ? parent.importClause : undefined;
    return clause ? !clause.name && !!clause.namedBindings && ts.isNamedImports(clause.namedBindings) : false;
  };
  const imports = [...sources].flatMap(importsOf).filter(({ resolvedFile }) => resolvedFile === file);
  return imports.length > 0 && imports.every(({ specifier }) => namesMembers(specifier));
}

/** JSON in which the name of a function stands for each piece of data. */
function carryJson(
  project: Project,
  json: string,
  id: string,
): { code: string; syntheticNamedExports: boolean } | null {
  const { data } = project;
  let value: Data;
  try {
    value = JSON.parse(json);
  } catch {
    // The JSON plugin reports it.
    return null;
  }
  if (typeof value !== 'object') return null;
  // The JSON plugin would write `__proto__` as it stands, and so set a prototype.
  if (countValues(value) < LARGE_DATA.inJson && !json.includes('"__proto__"')) return null;
  const members = Array.isArray(value) ? [] : Object.entries(value!);
  const isWhole = Array.isArray(value) || (members.length >= MANY_KEYS && !isImportedByName(project, id));
  const carried = ([key, each]: [string, Data]): [string, Data] => [
    key,
    typeof each === 'object' || !Object.is(JSON.parse(JSON.stringify(each)), each) ? data.carry(each) : each,
  ];
  if (isWhole || Object.hasOwn(value as object, '__proto__'))
    return { code: JSON.stringify(data.carry(value)), syntheticNamedExports: !Array.isArray(value) };
  return { code: JSON.stringify(Object.fromEntries(members.map(carried))), syntheticNamedExports: false };
}

/** The first plugin runs before all others, and the second once JSON has become JavaScript. */
export function dataPlugins(project: Project, isEmitted: (id: string) => boolean, withMaps: boolean): Plugin[] {
  const takeOut: Plugin['transform'] = (code, id) => {
    if (id.endsWith('.json')) return carryJson(project, code, id);
    if (isEmitted(id) || !mayHoldTable(code) || !isFile(id)) return null;
    const file = ts.createSourceFile(id, code, ts.ScriptTarget.Latest, false, ts.ScriptKind.JS);
    const text = new MagicString(code);
    for (const [node, value] of findTables(file)) {
      text.update(node.getStart(file), node.end, callOf(project.data.carry(value)));
    }
    return { code: text.toString(), map: withMaps ? text.generateMap({ hires: 'boundary' }) : null };
  };
  const quoted = new RegExp(`"(${DATA_CALLEES.source})"`, 'g');
  const writeCalls: Plugin['transform'] = (code, id) => {
    if (!id.endsWith('.json')) return null;
    const written = code.replace(quoted, (string, callee: string) =>
      project.data.get(callee) ? callOf(callee) : string,
    );
    return { code: written, map: null };
  };
  return [
    { name: 'data', transform: { order: 'pre', handler: takeOut } },
    { name: 'data-calls', transform: { order: 'post', handler: writeCalls } },
  ];
}
