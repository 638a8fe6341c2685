// A story follows one object from a declaration, through some hands, to observations. A program is a few stories.
//
// Each part of a story is a function from `words` to code. In that code:
//
//   $, T         the object, and its type
//   name_        a name that gets the program's number, so that no neighbour in a shared build can keep it
//   lib.x dep.x  see libraries.js
//
// `words` has the names `key`, `other`, `absent` and `method`, the numbers `id` and `n`, and the ways to the consumer.
import { DECLARATIONS, WITH_HIDDEN_MEMBERS } from './declarations.js';
import { dependencyFiles, SHARED } from './libraries.js';
import { CONSUMER_REFLECTS, OBSERVATIONS } from './observations.js';
import { ADDING_MEMBERS, PASSES } from './passes.js';

/** What a program shows its consumer, and the consumer's side of it. */
class Surface {
  types = new Set();
  classes = new Map();
  members = [];

  /** Adds a function to the `host` that the consumer passes to `run`. Gives the expression for it. */
  host = (signature, implementation) => {
    const name = `ask${this.members.length}_`;
    this.members.push({ declared: `${name}${signature};`, implemented: `${name}: ${implementation},` });
    return `host.${name}`;
  };

  exported = (name, declaration) => this.classes.set(name, declaration);

  publicType({ id, key, other }) {
    this.types.add(`export interface Public${id} { ${key}: number; ${other}: number }`);
    return `Public${id}`;
  }

  get typesText() {
    const members = ['note(text: string): void;', ...this.members.map(({ declared }) => declared)];
    return [...this.types, `export interface Host { ${members.join(' ')} }`].join('\n');
  }

  /** The text of an error holds names, so only the fact of one is compared. */
  get consumer() {
    return `export default async function use(library) {
  const notes = [];
  let held;
  const host = { note: (text) => notes.push(text), ${this.members.map(({ implemented }) => implemented).join(' ')} };
  await library.run(host).catch(() => notes.push('threw'));
  return notes;
}`;
  }
}

function tell({ names: [key, other, absent], method, declaration, passes, observations }, id, surface) {
  const { host, exported } = surface;
  const words = { id, key, other, absent, method, n: 10 * id + 1, host, exported };
  words.publicType = () => surface.publicType(words);
  const fill = (part, step) =>
    part(words)
      .replace(/\$(?!\{)/g, `v${id}s${step}`)
      .replace(/\bT\b/g, `T${id}`);
  const hidesMembers =
    WITH_HIDDEN_MEMBERS.has(declaration) ||
    passes.some((name) => ADDING_MEMBERS.has(name)) ||
    observations.includes('added');
  const promised = observations.map((name) => (hidesMembers && CONSUMER_REFLECTS.has(name) ? 'readByConsumer' : name));

  const [top, made] = DECLARATIONS[declaration](words);
  const values = [made, ...passes.map((name, step) => fill(PASSES[name], step))];
  const body = [
    ...values.map((value, step) => `const v${id}s${step}: T${id} = ${value};`),
    ...promised.map((name) => `out.push(String([${fill(OBSERVATIONS[name], passes.length)}]));`),
    'host.note(out.splice(0).join(" | "));',
  ];
  return { top, body };
}

const namesAfter = (prefix, code) => [...new Set(code.match(new RegExp(`(?<=\\b${prefix}\\.)\\w+`, 'g')))];

/** A program's TypeScript modules, their declarations, its consumer and its dependency, which is `outside<number>`. */
export function writeProgram(stories, number) {
  const surface = new Surface();
  const told = stories.map((story, id) => tell(story, id, surface));
  const code = [
    surface.typesText,
    ...told.map(({ top }) => top),
    'declare function structuredClone<T>(value: T): T;',
    'export async function run(host: Host): Promise<void> {',
    '  const out: string[] = [];',
    ...told.flatMap(({ body }) => body.map((line) => `  ${line}`)),
    '}',
  ].join('\n');
  const [shared, outside] = [namesAfter('lib', code), namesAfter('dep', code)];
  const imports = [
    `import { ${shared.join(', ')} } from './shared.js';`,
    ...(outside.length
      ? [`import { ${outside.map((name) => `${name} as dep${name}`)} } from 'outside${number}';`]
      : []),
  ];
  const helpers = SHARED.split('\n').filter((line) => shared.includes(line.split(/[^\w*]+/)[2]));
  const numbered = (text) => text.replace(/(?<=[a-z\d])_\b/gi, `P${number}`);
  return {
    index: numbered([...imports, code.replace(/\blib\./g, '').replace(/\bdep\./g, 'dep')].join('\n')),
    shared: numbered(`${helpers.join('\n')}\nexport {};`),
    exports: ['run', ...surface.classes.keys()],
    declarations: numbered(
      [
        surface.typesText,
        ...[...surface.classes.values()].map((text) => `export declare ${text}`),
        'export declare function run(host: Host): Promise<void>;',
      ].join('\n'),
    ),
    consumer: numbered(surface.consumer),
    dependency: outside.length ? dependencyFiles(outside) : {},
  };
}
