// Large data has no names to win, and every step would take long over it. It waits here while a call stands in for it:
//
//   const towns = [{ name: 'Aach', … }, …]      →      const towns = $data$5f3a…()
//
// To the analysis and the optimisers that is a call of unknown code, which makes a new value each time as a literal does.
import { createHash } from 'node:crypto';
import ts from '#typescript';
import { outline, readJson, type Data } from './json.js';
import { readText } from './read-text.js';

/**
 * How many values make data large. The analysis and Closure take about 2 s for 10,000. A table among code is given the
 * most room, since the analysis knows less about what is computed from a value that it does not see.
 */
export const LARGE_DATA = { inJson: 1000, inCode: 10_000 };

const CALLEE = /^\$data\$[\da-f]{16}$/;
export const DATA_CALLEES = /\$data\$[\da-f]{16}/g;
const WORDS = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const BARE_KEY = /^([A-Za-z$_][\w$]*|0|[1-9]\d{0,8})$/;

export function isDataCallee(name: string): boolean {
  return CALLEE.test(name);
}

export function countValues(value: Data): number {
  const inner = value && typeof value === 'object' ? Object.values(value) : [];
  return inner.reduce((sum: number, each) => sum + countValues(each), 1);
}

function printNumber(value: number): string {
  if (value < 0 || Object.is(value, -0)) return `-${printNumber(-value)}`;
  if (value === Infinity) return '1/0';
  return String(value)
    .replace(/^0\.|\+/, (found) => (found === '+' ? '' : '.'))
    .replace(/(?<=^\d+?)0{3,}$/, (zeros) => `e${zeros.length}`);
}

/** Line separators end a string before ES2019, and `</script` ends a script in a page. */
function printString(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]|<(?=\/script|!--)/gi, (found) =>
    found === '<' ? '\\x3c' : `\\u${found.charCodeAt(0).toString(16)}`,
  );
}

export interface Carried {
  /** A minified literal. */
  code: string;
  keys: Set<string>;
}

export class CarriedData {
  readonly #byCallee = new Map<string, Carried>();
  readonly #words = new Set<string>();
  readonly #unread: ts.SourceFile[];

  constructor(sources: Iterable<ts.SourceFile>) {
    this.#unread = [...sources];
  }

  /** Takes a value in, and gives the name of the function that stands for it. */
  carry(value: Data): string {
    const keys = new Set<string>();
    const code = this.#print(value, keys);
    const callee = `$data$${createHash('sha256').update(code).digest('hex').slice(0, 16)}`;
    this.#byCallee.set(callee, { code, keys });
    return callee;
  }

  get(callee: string): Carried | undefined {
    return this.#byCallee.get(callee);
  }

  /** Whether a key or a string of data that no other step sees spells a name, which must then stay. */
  spells(name: string): boolean {
    // The sources' names are judged before their data is taken out.
    for (const value of this.#unread.splice(0).flatMap(largeDataIn)) this.#print(value, new Set());
    return this.#words.has(name);
  }

  #print(value: Data, keys: Set<string>): string {
    if (typeof value === 'string') {
      for (const word of value.match(WORDS) ?? []) this.#words.add(word);
      return printString(value);
    }
    if (typeof value === 'number') return printNumber(value);
    if (!value || value === true) return value === null ? 'null' : value ? '!0' : '!1';
    if (Array.isArray(value)) return `[${value.map((each) => this.#print(each, keys))}]`;
    const members = Object.keys(value).map((key) => {
      const isBare = BARE_KEY.test(key);
      const quoted = isBare && keys.has(key) ? '' : this.#print(key, keys);
      keys.add(key);
      return `${key === '__proto__' ? `["__proto__"]` : isBare ? key : quoted}:${this.#print(value[key]!, keys)}`;
    });
    return `{${members}}`;
  }
}

/** The value of an expression that is nothing but literals. */
function valueOf(node: ts.Node): Data | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.NullKeyword) return null;
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  if (ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node))
    return valueOf(node.expression);
  if (ts.isPrefixUnaryExpression(node) && ts.isNumericLiteral(node.operand)) {
    const operand = Number(node.operand.text);
    if (node.operator === ts.SyntaxKind.MinusToken) return -operand;
    return node.operator === ts.SyntaxKind.ExclamationToken ? !operand : undefined;
  }
  if (ts.isArrayLiteralExpression(node)) {
    const list: Data[] = [];
    const add = (value: Data | undefined): unknown => value !== undefined && list.push(value);
    return node.elements.every((element) => add(valueOf(element))) ? list : undefined;
  }
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const object: Record<string, Data> = {};
  for (const member of node.properties) {
    if (!ts.isPropertyAssignment(member) || ts.isComputedPropertyName(member.name)) return undefined;
    const value = valueOf(member.initializer);
    if (value === undefined || member.name.text === '__proto__' || ts.isBigIntLiteral(member.name)) return undefined;
    object[member.name.text] = value;
  }
  return object;
}

/** Each value takes a character and a comma at least. */
function isLong({ pos, end }: ts.Node): boolean {
  return end - pos >= 2 * LARGE_DATA.inCode;
}

const repeatedRows = new WeakMap<ts.Node, Set<ts.Node>>();

/** Whether a row of a table has the shape of an earlier one. Its names are kept as data's, so it tells a judge nothing. */
export function isRepeatedRow(row: ts.Node): boolean {
  const table = row.parent;
  if (!table || !isLong(table) || !(ts.isArrayLiteralExpression(table) || ts.isObjectLiteralExpression(table)))
    return false;
  if (!repeatedRows.has(table)) {
    const [value = null, shapes] = [valueOf(table), new Set<string>()];
    const rows: readonly ts.Node[] = ts.isArrayLiteralExpression(table) ? table.elements : table.properties;
    const isRepeated = (each: ts.Node): boolean =>
      shapes.size ===
      shapes.add(outline(valueOf(ts.isPropertyAssignment(each) ? each.initializer : each) as Data)).size;
    repeatedRows.set(table, new Set(countValues(value) >= LARGE_DATA.inCode ? rows.filter(isRepeated) : []));
  }
  return repeatedRows.get(table)!.has(row);
}

/** The large lists and objects of literals in a TypeScript or JavaScript file. */
export function findTables(file: ts.SourceFile): Map<ts.Node, Data> {
  const tables = new Map<ts.Node, Data>();
  const visit = (node: ts.Node): void => {
    if (!isLong(node)) return;
    const value = ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node) ? valueOf(node) : undefined;
    if (value === undefined) ts.forEachChild(node, visit);
    else if (countValues(value) >= LARGE_DATA.inCode) tables.set(node, value);
  };
  visit(file);
  return tables;
}

function largeDataIn(file: ts.SourceFile): Data[] {
  if (!file.fileName.endsWith('.json')) return [...findTables(file).values()];
  const value = readJson(file.fileName);
  // The program holds only an outline of a long file, however few its values.
  return countValues(value) >= LARGE_DATA.inJson || file.text !== readText(file.fileName) ? [value] : [];
}
