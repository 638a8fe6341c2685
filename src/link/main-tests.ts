// "Am I the main module?" asks about a file, and linking moves a module into another. A module that is no entry has no
// file that could be run. An entry's file is known only once its chunk has a place, and a global stands for it till then:
//
//   if (require.main === module) migrate();              →   if (false) migrate();
//   if (process.argv[1] === __filename) run();           →   if (process.argv[1] === entry0filename$probe) run();
import type * as estree from 'estree';
import { warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanInText } from '../diagnostics/span.js';
import { isFile } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import { Edits } from '../syntax/edits.js';
import type { EditStep } from './module-edits.js';
import { isAssigned } from '../syntax/positions.js';
import { isType, parentOf, plainKey, type Node, type Tree } from '../syntax/tree.js';

/** `isMain` was written for CommonJS, and `main` is `import.meta.main`. */
export type EntryFact = 'isMain' | 'main' | 'url' | 'filename';

const MAY_TEST =
  /\bimport\.meta\b(?!\.env)|\b(__filename|require\.main|mainModule|module\.(parent|id))\b|\(module\)|[!=]= ?module\b|\bmodule ?[!=]=/;
/** Calls and members that give another spelling of the same file's name. */
const RESPELLS =
  /^(fileURLToPath|pathToFileURL|realpath(Sync)?|native|resolve|normalize|basename|URL|String|decodeURI(Component)?|encodeURI|href|pathname|toString|toLowerCase|replace(All)?|slice|substring)$/;
const MATCHES = /^(endsWith|startsWith|includes)$/;
const RUNS_FILE = /^(Worker|fork|spawn(Sync)?|execFile(Sync)?)$/;
const MAIN_MODULE = /^(require\.main|process\.mainModule)$/;
const MAIN_MODULES_FILE = /^(require\.main|process\.mainModule)\.filename$/;
const MAIN_FILE = /^((\w+\.)*argv(\[1\]|\.at\(1\))|Bun\.main|Deno\.mainModule)$/;
const HAS_COMMONJS = /^typeof(require|module)(!==?.undefined.|===?.(function|object).)$/;

type Test = (node: Node) => boolean;
type Call = estree.SimpleCallExpression | estree.NewExpression;

const nameOf = (node: Node): string => (node.type === 'Identifier' ? node : plainKey(node))?.name ?? '';

class ModuleIdentity {
  /** The expressions that give the module's own file, or all of `import.meta`. */
  readonly selves = new Map<Node, 'url' | 'filename' | 'meta'>();
  /** The expressions that say whether it is the main module, with `!` where they say the opposite. */
  readonly flags = new Map<Node, [EntryFact, sign: '' | '!']>();
  /** The same, for comparisons of its file with the main one. */
  readonly comparisons = new Map<Node, '' | '!'>();
  /** Where the answer depends on its file in some other way. */
  readonly doubts: Node[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly isCommonJs: boolean,
  ) {
    const globals = tree.scopes.globalScope!.through.map(({ identifier }) => identifier as Node);
    for (const node of [...globals, ...tree.all('MetaProperty')]) this.noteSource(node);
    const isSelf: Test = (node) => this.selves.has(node);
    const isModule: Test = (node) => nameOf(node) === 'module' && globals.includes(node);
    const is =
      (pattern: RegExp): Test =>
      (node) =>
        pattern.test(this.spelling(node));
    const calls = tree.all('CallExpression', 'NewExpression') as Call[];
    const mayRun = calls.flatMap((call) => (RUNS_FILE.test(nameOf(call.callee)) ? call.arguments : []));

    for (const node of [...tree.all('BinaryExpression'), ...calls]) {
      const [left, right] = sidesOf(node) ?? [];
      const sign = node.type === 'BinaryExpression' && node.operator.startsWith('!') ? '!' : '';
      const are = (one: Test, other: Test, like = this.spells): boolean =>
        !!left && !!right && ((like(left, one) && like(right, other)) || (like(right, one) && like(left, other)));
      if (are(isModule, is(MAIN_MODULE)) || are(isSelf, is(MAIN_MODULES_FILE)))
        this.flags.set(sign ? node : this.withGuards(node), ['isMain', sign]);
      else if (are(isSelf, is(MAIN_FILE))) this.comparisons.set(node, sign);
      else if (are(isSelf, (each) => nameOf(each) === 'argv', this.mentions)) this.doubts.push(node);
      else if (node.type === 'CallExpression' && isCondition(tree, node)) {
        // Such as `isMain(import.meta)`.
        const isOwn = (argument: Node): boolean => this.spells(argument, (each) => isSelf(each) || isModule(each));
        if (node.arguments.some(isOwn)) this.doubts.push(node);
      }
    }
    const isOwnFile = (node: Node): boolean => this.spells(node, isSelf);
    const started = mayRun.flatMap((node) => (node.type === 'ArrayExpression' ? node.elements : node));
    if (this.flags.size + this.comparisons.size > 0)
      this.doubts.push(...started.filter((node): node is estree.Expression => !!node && isOwnFile(node)));
  }

  private noteSource(node: Node): void {
    const parent = parentOf(node);
    const member = parent.type === 'MemberExpression' && parent.object === node && !isAssigned(parent) && parent;
    const written = this.tree.textOf(node) + (member ? `.${nameOf(member)}` : '');
    const holder = member ? parentOf(member) : parent;
    if (nameOf(node) === '__filename' && !isAssigned(node) && !isTypeof(parent)) this.selves.set(node, 'filename');
    else if (written === 'import.meta') this.selves.set(node, 'meta');
    else if (!member) return;
    else if (written === 'import.meta.url') this.selves.set(member, 'url');
    else if (written === 'import.meta.filename' || written === 'module.filename') this.selves.set(member, 'filename');
    else if (written === 'import.meta.main') this.flags.set(member, ['main', '']);
    else if (/^module\.(parent[!=]==?null|parent==undefined|id!==?.\..|id===?.\..)$/.test(this.spelling(holder)))
      this.flags.set(holder, ['isMain', this.spelling(holder).includes('!') ? '!' : '']);
    else if (written === 'module.parent' && isCondition(this.tree, member)) this.flags.set(member, ['isMain', '!']);
  }

  /** Without spaces and `?`, and through `const [, script] = process.argv` and `const { main } = require`. */
  private spelling(node: Node): string {
    const [definition] = this.tree.variableOf(node)?.defs ?? [];
    const { id, init } = (definition?.node ?? {}) as Partial<estree.VariableDeclarator>;
    const place = definition && parentOf(definition.name as Node);
    if (init && place === id && id?.type === 'ArrayPattern')
      return `${this.tree.textOf(init)}[${id.elements.indexOf(definition!.name as never)}]`;
    if (init && place?.type === 'Property' && parentOf(place) === id)
      return `${this.tree.textOf(init)}.${nameOf(place)}`;
    return node.end - node.start > 60 ? '' : this.tree.textOf(node).replace(/[\s?]/g, '');
  }

  private valuesOf(node: Node): Node[] {
    return this.tree.variableOf(node)?.references.flatMap(({ writeExpr }) => (writeExpr as Node) ?? []) ?? [];
  }

  /** Whether the value is that of such an expression, in whatever spelling. */
  private readonly spells = (start: Node, test: Test): boolean => {
    const partsOf = (node: Node): Node[] => {
      if (node.type === 'Identifier') return this.valuesOf(node);
      if (node.type === 'ChainExpression') return [node.expression];
      if (node.type === 'AwaitExpression') return [node.argument];
      if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate];
      if (node.type === 'LogicalExpression') return [node.left, node.right];
      if (node.type === 'BinaryExpression') return node.operator === '+' ? [node.right] : [];
      if (node.type === 'TemplateLiteral') return node.quasis.at(-1)!.value.raw ? [] : node.expressions.slice(-1);
      if (node.type === 'MemberExpression') return RESPELLS.test(nameOf(node)) ? [node.object] : [];
      if (!isType(node, ['CallExpression', 'NewExpression']) || !RESPELLS.test(nameOf(node.callee))) return [];
      // The last argument of `resolve` names the file, and the first of any other.
      return [
        node.callee,
        ...(nameOf(node.callee) === 'resolve' ? node.arguments.slice(-1) : node.arguments.slice(0, 1)),
      ];
    };
    return reaches(start, test, partsOf);
  };

  private readonly mentions = (start: Node, test: Test): boolean =>
    reaches(start, test, (node) => {
      if (node.type === 'Identifier') return this.valuesOf(node);
      const children = 'body' in node ? [] : Object.values(node).flat();
      return children.filter((child): child is Node => typeof child?.type === 'string');
    });

  /** `typeof require !== 'undefined' && …` held in the source, and would not in an ES module. */
  private withGuards(test: Node): Node {
    const isGuard = (node: Node): boolean =>
      node.type === 'LogicalExpression'
        ? node.operator === '&&' && isGuard(node.left) && isGuard(node.right)
        : HAS_COMMONJS.test(this.spelling(node));
    const parent = parentOf(test);
    const isGuarded = parent.type === 'LogicalExpression' && parent.operator === '&&' && isGuard(parent.left);
    return this.isCommonJs && isGuarded ? parent : test;
  }
}

function reaches(start: Node, test: Test, next: (node: Node) => Node[]): boolean {
  const reached = new Set([start]);
  for (const node of reached) {
    if (test(node)) return true;
    for (const other of next(node)) reached.add(other);
  }
  return false;
}

function sidesOf(node: estree.BinaryExpression | Call): [Node, Node | undefined] | undefined {
  if (node.type === 'BinaryExpression') return /^[!=]==?$/.test(node.operator) ? [node.left, node.right] : undefined;
  const { callee } = node;
  return callee.type === 'MemberExpression' && MATCHES.test(nameOf(callee))
    ? [callee.object, node.arguments[0]]
    : undefined;
}

function isTypeof(node: Node): boolean {
  return node.type === 'UnaryExpression' && node.operator === 'typeof';
}

/** Whether only the truth of a value is used, directly or through a variable. */
function isCondition(tree: Tree, node: Node, isIndirect = false): boolean {
  const parent = parentOf(node);
  if (isType(parent, ['IfStatement', 'ConditionalExpression'])) return parent.test === node;
  if (parent.type === 'UnaryExpression') return parent.operator === '!';
  if (parent.type === 'AwaitExpression') return isCondition(tree, parent, isIndirect);
  if (parent.type === 'LogicalExpression') {
    const isStatement = parentOf(parent).type === 'ExpressionStatement' && parent.left === node;
    return isStatement || isCondition(tree, parent, isIndirect);
  }
  const variable = parent.type === 'VariableDeclarator' && !isIndirect ? tree.variableOf(parent.id) : undefined;
  const reads = variable?.references.filter((use) => use.isRead()) ?? [];
  return reads.length > 0 && reads.every(({ identifier }) => isCondition(tree, identifier as Node, true));
}

function doubtAbout(tree: Tree, node: Node, file: string): Diagnostic {
  // The code has been through TypeScript, so the place is found by its text.
  const [source, written] = [readText(file), tree.textOf(node)];
  const exact = source.indexOf(written);
  const start = exact < 0 ? source.search(/import\.meta|__filename|\bmodule\b/) : exact;
  return warning(
    'main-module-test',
    'this may ask whether the module is the main one, but it shares a file with others',
    {
      span: spanInText(file, source, Math.max(start, 0), exact < 0 ? 1 : written.length),
      remedy: 'make the module an entry, or compare its own path with process.argv[1] directly',
    },
  );
}

/** The step must run before CommonJS is converted. It adds what it cannot keep to `warnings`, by module. */
export function settleMainTests(project: Project, probe: string, warnings: Map<string, Diagnostic[]>): EditStep {
  return (code, id, parse) => {
    if (!MAY_TEST.test(code) || !isFile(id)) return undefined;
    let tree: Tree;
    try {
      tree = parse();
    } catch {
      // Such as a `return` at the top of a CommonJS module. The linker reports what is really wrong.
      return undefined;
    }
    const isCommonJs = /\.c[jt]s$/.test(id) || (project.manifest.type !== 'module' && !code.includes('import.meta'));
    const { selves, flags, comparisons, doubts } = new ModuleIdentity(tree, isCommonJs);
    const edits = new Edits(tree);
    const entry = project.entries.findIndex(({ file }) => file.fileName === id);
    if (entry < 0) {
      const tests = [...[...flags].map(([node, [, sign]]) => [node, sign] as const), ...comparisons];
      for (const [node, sign] of tests) edits.replace(node, ` ${sign === '!'} `);
      warnings.set(
        id,
        doubts.map((node) => doubtAbout(tree, node, id)),
      );
      return edits;
    }
    const fact = (name: EntryFact): string => `entry${entry}${name}${probe}`;
    for (const [node, [name, sign]] of flags) edits.replace(node, ` ${sign}${fact(name)} `);
    for (const [node, kind] of comparisons.size + doubts.length > 0 ? selves : []) {
      const parent = parentOf(node);
      if ([...flags.keys()].some(({ start, end }) => start <= node.start && node.end <= end)) continue;
      // Bundlers know `new URL('./a.wasm', import.meta.url)` only in this form.
      if (parent.type === 'NewExpression' && parent.arguments[1] === node) continue;
      const meta = `Object.assign({}, import.meta, { url: ${fact('url')}, main: ${fact('main')} })`;
      edits.renameVariable(node, kind === 'meta' ? meta : fact(kind));
    }
    return edits;
  };
}
