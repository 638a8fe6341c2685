// The judge by name for bundled JavaScript. Each case is a package and a program, which must print the same with the
// plugin. A name with `Hidden` in it must be gone, so that keeping everything does not pass.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { app, bundle, node } from './support/apps.js';

/** Dead weight, so that the plugin always has something to gain. */
const BALLAST = `export class Ballast { liftHidden() { return 1; } dropHidden() { return ${JSON.stringify(
  Array.from({ length: 60 }, (_, at) => (at * 7919).toString(36)).join(' '),
)}; } }`;
const SHAPE = `export class Shape { side = 2; doubleUp() { this.side *= 2; return this; } areaOf() { return this.side ** 2; } }`;
const OLD = `export function Old() { this.onTick = function () { return 'tick'; }; } Old.prototype.speakUp = function () { return 'hi'; };`;
/** Text that reaches the program only as it runs. */
const text = (value) => `atob('${btoa(value)}')`;
/** A script that is not in the bundle. */
const SDK = `globalThis.Sdk = { mount: (widget) => widget.areaOf(), connect: () => ({ sendEvent: () => 'sent' }) };`;
const AFTERWARDS = 'if (globalThis.shared) console.log(shared.areaOf?.() ?? shared.get().areaOf());';

/** A package, a program that has its exports as `lib`, any other package, and a CommonJS entry for the first. */
const CASES = {
  'methods that only the package calls': [
    `export class Queue { static makeHidden() { return new Queue(); } run() { return this.stepHidden?.(); } stepHidden() { return 1; }
       unusedHidden() { return helperHidden(); } } function helperHidden() { return new Queue().chainedHidden(); }
     Queue.prototype.chainedHidden = function () {}; export const go = () => Queue.makeHidden().run();`,
    'console.log(lib.go())',
  ],
  'classes that are only given statics': [
    `const ticks = { formats: { log: (n) => n } }; class Unused { static id = 'Hidden'; static format = ticks.formats.log; }
     function Older() {} Older.label = 'Hidden'; Older.prototype.run = function () {}; export const go = () => ticks.formats.log(1);`,
    'console.log(lib.go())',
  ],
  'an object that is only used by name': [
    'const maths = { addHidden: (a) => a + 1, subHidden: (a) => a - 1 }; export const go = () => maths.addHidden(1);',
    'console.log(lib.go())',
  ],
  'objects of functions that are used otherwise': [
    `const a = { byKey: () => 1 }, b = { listed: () => 2 }, c = { viaThis: () => 3, self() { return this; } }, d = { spread: () => 4 };
     export const go = (key) => [a[key](), Object.keys(b), Object.keys(c.self()), Object.keys({ ...d })];`,
    `console.log(lib.go(${text('byKey')}))`,
  ],
  'the exports of a CommonJS module': [
    `exports.usedHidden = exports.unusedHidden = void 0; exports.usedHidden = () => 1; exports.unusedHidden = () => 'Hidden';`,
    'console.log(lib.go())',
    '',
    "const inner = require('./inner.cjs'); module.exports = { go: () => inner.usedHidden() };",
  ],
  'the exports of a CommonJS module that are looked up by key': [
    'exports.inHex = () => 16; exports.inOctal = () => 8;',
    `console.log(lib.go(${text('inHex')}))`,
    '',
    "const inner = require('./inner.cjs'); exports.go = (key) => inner[key]() + inner.inOctal();",
  ],
  'statics with an effect': [
    `export const log = []; class Base { static set id(id) { log.push(id); } } class Heir extends Base {} Heir.id = 'set';
     const lazy = { get value() { log.push('read'); } }; class Reader { static value = lazy.value; }`,
    'console.log(lib.log)',
  ],
  'a method that the program overrides': [
    'export class Task { run() { return this.onStep(); } onStep() { return 1; } }',
    'console.log(new (class extends lib.Task { onStep() { return 2; } })().run())',
  ],
  'data with the name of a method': [
    `export class Person { fullName() { return 'a'; } } export class Row { constructor(json) { Object.assign(this, json); } show() { return this.fullName; } }`,
    `console.log(new lib.Row(JSON.parse(${text('{"fullName":"b"}')})).show(), !!new lib.Person())`,
  ],
  'data with short keys, copied onto an instance': [
    'export class Row { constructor(json) { Object.assign(this, json); } show() { return this.sumHidden(); } sumHidden() { return 1; } }',
    `console.log(new lib.Row(JSON.parse(${text('{"e":1,"t":2,"a":3}')})).show())`,
  ],
  'accessors that data addresses': [
    'export class Box { set fillColour(value) { this.set = value; } get isEmpty() { return true; } }',
    `const box = Object.assign(new lib.Box(), JSON.parse(${text('{"fillColour":1}')})); console.log(box, box[${text('isEmpty')}])`,
  ],
  'a class that calls by key, with a base and an heir': [
    `class Base { fromBase() { return 1; } } class Runner extends Base { run(key) { return this[key](); } }
     export class Heir extends Runner { fromHeir() { return 2; } }`,
    `console.log([${text('fromBase')}, ${text('fromHeir')}].map((key) => new lib.Heir().run(key)))`,
  ],
  'a mixin that calls by key': [
    `const runs = (Base) => class extends Base { run(key) { const step = this[key]; return step.call(this); } };
     class Steps { firstStep() { return 1; } } export class Both extends runs(Steps) { lastStep() { return 2; } }`,
    `console.log([${text('firstStep')}, ${text('lastStep')}].map((key) => new lib.Both().run(key)))`,
  ],
  'a constructor function that calls by key': [
    `${OLD} Old.prototype.run = function (key) { var self = this; return self[key](); };`,
    `console.log(new lib.Old().run(${text('speakUp')}), new lib.Old().run(${text('onTick')}))`,
  ],
  'a package that calls a field by key': [
    `${SHAPE} export class Server { shape = new Shape(); handle(call) { return this.shape[call.method](); } }`,
    `console.log(new lib.Server().handle({ method: ${text('areaOf')} }))`,
  ],
  'a package that calls by key what was registered with it': [
    SHAPE,
    `const server = new other.Server(); server.register('a', new lib.Shape()); console.log(server.handle('a', ${text('areaOf')}))`,
    `export class Server { services = new Map(); register(id, service) { this.services.set(id, service); }
       handle(id, method) { return this.services.get(id)[method](); } }`,
  ],
  'a Proxy that the package calls': [
    'export class Logger { logLine() {} } export const run = (logger = new Logger()) => logger.logLine();',
    'lib.run(new Proxy({}, { get: (_, key) => () => console.log(key) }))',
  ],
  "a package's Proxy that records names": [
    `${SHAPE} export const spy = (log) => new Proxy(new Shape(), { get: (target, key) => (log.push(key), target[key]) }).areaOf();`,
    'const log = []; lib.spy(log); console.log(log)',
  ],
  "another package's Proxy that sends names": [
    `import { remote } from 'other'; class Local { fetchUser() { return 'local'; } }
     export const go = () => [new Local(), remote].map((each) => each.fetchUser());`,
    'console.log(lib.go())',
    "const send = (name) => 'rpc:' + name; export const remote = Proxy.revocable({}, { get: (_, name) => () => send(name) }).proxy;",
  ],
  "a package's Proxy that only forwards names": [
    `class Shape { areaHidden() { return 1; } } const traps = { get: (target, key, self) => key === 'raw' ? target : Reflect.get(target, key, self) };
     export const go = () => new Proxy(new Shape(), traps).areaHidden();`,
    'console.log(lib.go())',
  ],
  'a method that a helper looks up': [
    `const lookUp = (object, key) => object[key]; class Plugin { startUp() { return 1; } }
     export class Host { plugins = [new Plugin()]; fire(key) { return this.plugins.map((each) => lookUp(each, key)).filter(Boolean).map((hook) => hook()); } }`,
    `console.log(new lib.Host().fire(${text('startUp')}))`,
  ],
  'a method that another method looks up': [
    `${SHAPE} export class Host { shape = new Shape(); hookFor(key) { return this.shape[key]; } fire(key) { return this.hookFor(key).call(this.shape); } }`,
    `console.log(new lib.Host().fire(${text('areaOf')}))`,
  ],
  'a method that Reflect or a timer calls': [
    `export class Queue { drain(key) { invoke(this, key); } trackPage() { console.log(1); } }
     function invoke(object, key) { const method = object[key]; if (method) Reflect.apply(method, object, []); }
     export class Timer { start(key) { setTimeout(this[key]); } ringBell() { console.log(2); } }`,
    `new lib.Queue().drain(${text('trackPage')}); new lib.Timer().start(${text('ringBell')})`,
  ],
  'a setter with an underscore that data addresses': [
    'export class Doc { constructor(json) { this.at = 0; Object.assign(this, json); } set _revNo(value) { this.at = value; } get _revNo() { return this.at; } }',
    `console.log(new lib.Doc(JSON.parse(${text('{"_revNo":7}')})).at)`,
  ],
  'a method whose name is read': [
    'const label = (step) => step.name; export class Job { stepOne() {} run() { return [this.stepOne].map(label); } }',
    'console.log(new lib.Job().run())',
  ],
  'statics that are read by key': [
    'class Ease { static inOut(t) { return t; } } export const pick = (key) => ({ ease: Ease[key] });',
    `console.log(lib.pick(${text('inOut')}).ease(3))`,
  ],
  'names that are put together, or spelled in another case': [
    `export const fire = (target, type) => Reflect.apply(Reflect.get(Object(target), 'on' + type), target, []);
     export class View { onOpen() { return 1; } keyDown() { return 2; } } export const camel = () => 'key-down'.replace(/-d/, 'D');`,
    `const view = new lib.View(); console.log(lib.fire(view, ${text('Open')}), lib.camel() in view)`,
  ],
  'a package that tests an instance with a computed key': [
    'class Rules { emailRule() { return 1; } } const rules = new Rules(); export const has = (key) => key in rules;',
    `console.log(lib.has(${text('emailRule')}))`,
  ],
  'a package that lists a prototype': [
    `${SHAPE} export const methods = () => Object.getOwnPropertyNames(Shape.prototype);`,
    'console.log(lib.methods())',
  ],
  'a package that lists the prototype of what it is given': [
    SHAPE,
    'console.log(other.methodsOf(new lib.Shape()))',
    'export const methodsOf = (value) => Object.getOwnPropertyNames(Object.getPrototypeOf(value));',
  ],
  'a program that calls by key': [
    SHAPE,
    `const shapes = [new lib.Shape()]; console.log(shapes[0][${text('areaOf')}]())`,
  ],
  'a program that calls by key in a method': [
    SHAPE,
    `class Shell { run(target, key) { const method = target[key]; return method.call(target); } } console.log(new Shell().run(new lib.Shape(), ${text('areaOf')}))`,
  ],
  'a program that calls its own table by key': [
    'export class Shape { run() { return this.areaHidden(); } areaHidden() { return 1; } }',
    `const actions = { go: () => new lib.Shape().run() }; console.log(actions[${text('go')}]())`,
  ],
  'a program that tests for a key': [SHAPE, `console.log(${text('areaOf')} in new lib.Shape())`],
  'a program that lists a prototype': [SHAPE, 'console.log(Reflect.ownKeys(Object.getPrototypeOf(new lib.Shape())))'],
  'a program that lists keys': [OLD, 'for (const key in new lib.Old()) console.log(key)'],
  'a program that prints an instance': [OLD, 'console.log(new lib.Old())'],
  'a Proxy that records names': [
    `${SHAPE} export const measure = (shape) => shape.areaOf();`,
    'lib.measure(new Proxy(new lib.Shape(), { get: (target, key) => (console.log(key), target[key]) }))',
  ],
  'an object on the global object': [SHAPE, 'globalThis.shared = new lib.Shape()'],
  'a getter on the global object': [
    SHAPE,
    'let shape; Object.assign(globalThis, { shared: { get: () => shape } }); shape = new lib.Shape()',
  ],
  'a package that publishes itself': [
    `${SHAPE} export const start = () => { globalThis.shared = new Shape(); };`,
    'lib.start()',
  ],
  'an object for a script from elsewhere': [
    SHAPE,
    'const sdk = globalThis.Sdk; console.log(sdk.mount(new lib.Shape()))',
  ],
  'an object from a script from elsewhere': [
    'export class Client { constructor(sdk) { this.sdk = sdk; } run() { return this.sendEvent(); } sendEvent() { return this.sdk.sendEvent(); } }',
    'console.log(new lib.Client(Sdk.connect()).run())',
  ],
  'a package that uses a script from elsewhere': [
    'export class Client { run() { return this.sendEvent(); } sendEvent() { return Sdk.connect().sendEvent(); } }',
    'console.log(new lib.Client().run())',
  ],
  'code made from text': [
    SHAPE,
    `console.log(new Function('shape', ${text('return shape.areaOf()')})(new lib.Shape()))`,
  ],
  'a template engine': [
    SHAPE,
    `console.log(other.render(${text('shape.areaOf()')}, { shape: new lib.Shape() }))`,
    'export const render = (source, data) => new Function(...Object.keys(data), "return " + source)(...Object.values(data));',
  ],
  "the hooks of Node's streams": [
    `import { Transform } from 'node:stream';
     export class Upper extends Transform { _transform(chunk, _, done) { done(null, this.shoutHidden(chunk)); } _flush(done) { done(null, '!'); } shoutHidden(chunk) { return String(chunk).toUpperCase(); } }`,
    "new lib.Upper().on('data', (chunk) => console.log(String(chunk))).end('a')",
  ],
  'a method on a prototype of the language': [
    'export const install = () => { Object.prototype.areaOf = function () { return 1; }; };',
    'lib.install(); console.log(Sdk.mount([]))',
  ],
};

const asPackage = (name, code) => ({
  [`node_modules/${name}/package.json`]: { name, type: 'module', main: 'index.js' },
  [`node_modules/${name}/index.js`]: code,
});

function program([lib, main, other = '', entry]) {
  return app({
    'index.html': '<script type="module" src="/src/main.js"></script>',
    'src/main.js': `import * as lib from 'lib'; import * as other from 'other'; import { weigh } from 'ballast'; weigh();\n${main};`,
    ...asPackage('lib', lib),
    ...(entry && {
      'node_modules/lib/package.json': {},
      'node_modules/lib/index.js': entry,
      'node_modules/lib/inner.cjs': lib,
    }),
    ...asPackage('other', `${other}\nexport {};`),
    ...asPackage('ballast', `${BALLAST} export const weigh = () => new Ballast().liftHidden();`),
  });
}

async function printed(built) {
  fs.writeFileSync(
    path.join(built.outDir, 'page.mjs'),
    `${SDK} await import('./${built.find(/main|index/)}'); ${AFTERWARDS}`,
  );
  return node(path.join(built.outDir, 'page.mjs'));
}

describe("dependencies' methods, by name", () => {
  const config = { platform: 'node', minifySyntax: true, minifyWhitespace: true };
  for (const [title, parts] of Object.entries(CASES))
    it(title, async () => {
      const root = program(parts);
      const plain = await bundle('esbuild', root, false, config);
      const ours = await bundle('esbuild', root, { quick: true }, config);
      expect(await printed(ours))
        .to.equal(await printed(plain))
        .and.not.equal('');
      expect(ours.warnings.join()).not.to.include('bundle-unchanged');
      if (parts[0].includes('Hidden')) expect(ours.code).not.to.include('Hidden');
    });

  for (const bundler of ['Vite 8', 'Vite 7', 'Rolldown'])
    it(`tells whose code is whose in ${bundler}, and writes no source map`, async () => {
      const root = program(CASES['methods that only the package calls']);
      const built = await bundle(bundler, root, { quick: true });
      expect(await printed(built)).to.equal('1\n');
      expect(built.code).not.to.include('Hidden').and.not.include('sourceMappingURL');
      expect(Object.keys(built.files).filter((name) => name.endsWith('.map'))).to.deep.equal([]);
    });

  const mapless = { transform: (code, id) => (id.endsWith('main.js') ? `${code};` : undefined) };
  const prepending = {
    generateBundle(_, files) {
      for (const file of Object.values(files)) if (file.code) file.code = `void '${'ab '.repeat(99)}';${file.code}`;
    },
  };
  for (const [title, hooks] of Object.entries({ 'leaves no map': mapless, 'leaves a map out of step': prepending }))
    it(`takes code for your own where a plugin ${title}`, async () => {
      const root = program([SHAPE, 'globalThis.shared = new lib.Shape()']);
      const built = await bundle('Vite 8', root, { quick: true }, { plugins: [{ name: 'other', ...hooks }] });
      expect(await printed(built)).to.equal('4\n');
      expect(built.warnings).to.deep.equal([]);
    });

  it('tells whose code is whose behind a line separator in a string', async () => {
    const lib = `export const marks = new RegExp('[\\u2028]'); ${CASES['methods that only the package calls'][0]}`;
    const built = await bundle('Vite 8', program([lib, 'console.log(lib.go(), lib.marks.source)']), { quick: true });
    expect(built.code).not.to.include('Hidden');
  });

  it('leaves alone a package in keepPackage', async () => {
    const root = program(CASES['methods that only the package calls']);
    const { code } = await bundle('esbuild', root, { quick: true, keepPackage: ['lib'] }, config);
    expect(code).to.include('stepHidden').and.include('unusedHidden').and.not.include('dropHidden');
  });

  it('explains a guard by its place', async () => {
    const root = program(CASES['a program that calls by key']);
    const { report } = await bundle('Vite 8', root, { quick: true, explain: true });
    expect(report)
      .to.match(/src\/main\.js:2:\d+/)
      .and.include('computed key')
      .and.include('doubleUp');
  });
});
