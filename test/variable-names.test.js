import { gzipSync } from 'node:zlib';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect } from 'chai';
import { minifySync } from 'oxc-minify';
import { renameVariables, unshadowImports } from '../dist/output/variable-names.js';

const renamed = (code, toplevel = true) => renameVariables({ code }, toplevel).code;
const load = (code) => import(`data:text/javascript,${encodeURIComponent(code)}`);
const many = Array.from({ length: 400 }, (_, at) => `v${at}`);

const MODULES = {
  'a var that passes a let': 'function f(){{let a=1;{var b}}return b}export default[f()]',
  'a catch parameter that is not read': 'let r;try{throw 1}catch(a){let b=2;r=b}export default r',
  'a loop over an outer variable': 'export default(a=>{for(let b of a)return b})([3])',
  'a default that reads what the body hides': 'let a=1;export default((b=a)=>{var a=2;return[a,b]})()',
  'the names of classes and functions':
    'class A{static m(b){return A.k+b}static k=1}export default[A.m(1),(function f(n){return n?f(n-1):A.k})(2),class B extends A{static j=B.k}.j]',
  'shorthand properties':
    'export default((a,e,__proto__)=>{let{x,t:y=1,z=2}={x:a};return{a,e,x,y,z,__proto__}})(1,2,3)',
  'a value in parentheses': 'export default(a=>({e:(a),t:a}))(1)',
  'imports and exports':
    'import{sep,join as j}from"node:path";let e=sep,b=j("a");export{e,b as"b b",sep};export var t=e',
  'a global with a short name': 'export default(a=>[a,typeof e,typeof t])(1)',
  'a direct eval': 'export default(a=>eval("a"))(1)',
  'more variables than letters': `export default(()=>{let ${many.map((name, at) => `${name}=${at}`)};return[${many}]})()`,
};

describe('naming variables', () => {
  for (const [name, code] of Object.entries(MODULES))
    it(`copes with ${name}`, async () => expect({ ...(await load(renamed(code))) }).to.eql({ ...(await load(code)) }));

  it('lets no variable in a switch shadow an import', async () => {
    const code = 'import{sep as e}from"node:path";export default[e,e,(()=>{switch(1){case 1:let e=2;return e}})()]';
    for (const result of [renamed(code), unshadowImports({ code }).code]) {
      expect(/let (\w+)/.exec(result)[1]).not.to.equal(/sep as (\w+)/.exec(result)[1]);
      expect((await load(result)).default).to.eql((await load(code)).default);
    }
  });

  it('leaves the globals of a script', () =>
    expect(renamed('var e=1,shared=first=>first+e', false)).to.equal('var e=1,shared=t=>t+e'));

  it('makes a real library compress better, and leaves it working', async () => {
    const source = fs.readFileSync(
      createRequire(import.meta.url)
        .resolve('magic-string')
        .replace('.cjs.js', '.es.mjs'),
      'utf8',
    );
    const codec = import.meta.resolve('@jridgewell/sourcemap-codec');
    const { code } = minifySync('a.mjs', source.replace('@jridgewell/sourcemap-codec', codec), { module: true });
    const { default: MagicString } = await load(renamed(code));
    expect(new MagicString('abc').update(1, 2, 'x').move(0, 1, 3).toString()).to.equal('xca');
    expect(gzipSync(renamed(code)).length).to.be.below(gzipSync(code).length);
  });
});
