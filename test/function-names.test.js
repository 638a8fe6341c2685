// Each case is minified code in which `$name` marks the names to keep. It must give the same with the marks replaced.
import { expect } from 'chai';
import { markersWith } from '../dist/closure/markers.js';
import { restoreFunctionNames } from '../dist/output/function-names.js';
import { renameVariables } from '../dist/output/variable-names.js';

const setName = (target, value) => Object.defineProperty(target, 'name', { value });
const run = (code) => new Function('$name', `'use strict';let out;${code};return out`)(setName);
const getter = (name) => `static get name(){return"$name${name}"}`;
const often = (text) => Array(12).fill(text).join();

function restored(code, toplevel = true) {
  const { given, ...named } = restoreFunctionNames({ code }, markersWith('$'), toplevel);
  return renameVariables(named, toplevel, given).code;
}

/** The code, and a part of what becomes of it. */
const CASES = {
  'a function expression': ['var a=$name(function(){},"load");out=a.name', 'function load(){}'],
  'an async generator': ['out=$name(async function*(){},"load").name', 'function* load('],
  'a function that calls itself': ['out=$name(function a(){return a.name},"load")()', 'return load.name'],
  'an arrow in a variable': ['var a=/*@__PURE__*/$name(()=>{},"load");out=a.name', 'load= ()=>{}'],
  'an arrow under its own key': ['out={load:$name(()=>{},"load")}.load.name', '{load:()=>{}}'],
  'an arrow under another key': ['out={e:$name(()=>{},"load")}.e.name', 'defineProperty'],
  'a function with no name': ['var a=$name(()=>{},"");out=a.name', '(0,()=>{})'],
  'a declared function': ['$name(a,"load");function a(){}out={a}.a.name', 'function load(){}'],
  'a declared function that is used often': [
    `$name(a,"loadEverything"),out=[${often('a.name')}];function a(){}`,
    '=function loadEverything(){};out',
  ],
  'marks among other expressions': [
    'function a(){}function b(){}$name(a,"one"),function(){out=a.name+b.name}(),$name(b,"two"),0;out=a.name+b.name',
    '0,function(){',
  ],
  'a class expression': [`var a=class extends Array{${getter('Job')}};out=a.name`, 'class Job extends'],
  'a class that is used often, and while it is defined': [
    `class a{${getter('JobRunner')}static e=new a}out=[a.e.constructor.name,${often('a.name')}]`,
    '=class JobRunner{static e=new JobRunner};',
  ],
  'a class that uses itself often': [
    `class a{${getter('JobRunner')}e(){return[${often('a.name')}]}}out=new a().e()`,
    '=class JobRunner{e(){',
  ],
  'a class that reads the global of its name': [
    `var a=class{${getter('Map')}e=new Map};out=[a.name,new a().e.size]`,
    'return"Map"',
  ],
  'two functions of one name': [
    '$name(a,"load"),$name(b,"load");function a(){return b}function b(){}out=[a.name,a().name,a()===b]',
    'function load(',
  ],
  'names that no variable can have': [
    'out=[$name(function(){},"default").name,$name(function(){},"a b").name]',
    'return Object.defineProperty',
  ],
  'a variable that holds two functions in turn': [
    'var a=$name(()=>{},"one");out=a.name,a=$name(()=>{},"two"),out+=a.name',
    'one=()=>{}',
  ],
};

describe('kept function names', () => {
  for (const [name, [code, part]] of Object.entries(CASES)) {
    it(name, () => {
      const after = restored(code);
      expect(after).to.include(part).and.not.include('$name');
      expect(run(after)).to.deep.equal(run(code.replaceAll('"$name', '"')));
    });
  }

  it('shortens the export of a function that takes its name', () => {
    expect(restored('$name(a,"load");function a(){}export{a as load};')).to.equal('function load(){}export{load};');
  });

  it('adds no global to a script', () => {
    const after = restored('var a=$name(()=>{},"one"),b=$name(()=>{},"two");out=a.name+b.name', false);
    expect(after).to.match(/^var a=Object.*,b=Object/);
    expect(after).not.to.include('function');
    expect(run(after)).to.equal('onetwo');
  });
});
