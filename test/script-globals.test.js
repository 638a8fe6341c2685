import { expect } from 'chai';
import { externs } from '../dist/index.js';
import { makeFolder } from './support/folder.js';
import { dependency } from './support/package.js';
import { compile, surprises } from './support/with-externs.js';

const TYPES = `export class Plot<T = number> { constructor(size: number); static find(): Plot; last: T; }
  export namespace Plot { const version: string; }
  export class Axis { plot: Plot; }
  export function draw(plot: Plot): void;`;
const BUILDS = {
  Rollup: `!function(t,e){"object"==typeof exports?module.exports=e():"function"==typeof define&&define.amd?define(e):(t=t||self).Plot=e()}(this,function(){var a={};a.b=1})`,
  'Rollup, with named exports': `(function(g,f){typeof exports==='object'?f(exports):typeof define==='function'&&define.amd?define(['exports'],f):f(g.Plot={})})(this,function(){})`,
  webpack: `(function(root,f){if(typeof exports==='object')module.exports=f();else if(define.amd)define([],f);else if(exports)exports["other"]=f();else root["Plot"]=f()})(self,()=>1)`,
  'an IIFE': 'var Plot=(function(e){return e})({});',
};

describe("the global of a package's script build", () => {
  const install = (script) =>
    makeFolder({ ...dependency('plot.js', '', TYPES), 'node_modules/plot.js/dist/plot.min.js': script });

  for (const [kind, script] of Object.entries(BUILDS)) {
    it(`is named in a warning, for ${kind}`, async () => {
      const { globalName, warnings } = await externs({ cwd: install(script), input: 'plot.js' });
      expect(globalName).to.equal('plotJs');
      expect(warnings.map(({ remedy }) => remedy.split('pass ')[1])).to.eql(['--global-name Plot']);
    });
  }

  it('draws no warning where the name is right, or the script cannot be read', async () => {
    for (const script of [BUILDS.Rollup.replace('Plot', 'plotJs'), 'define.amd ?'])
      expect((await externs({ cwd: install(script), input: 'plot.js' })).warnings).to.eql([]);
  });

  it('is the class or the function that it is named after', async () => {
    const cwd = install('');
    const texts = [];
    for (const globalName of ['Plot', 'draw']) texts.push((await externs({ cwd, input: 'plot.js', globalName })).text);
    const script = `
      /** @type {!Plot<number>} */ const found = Plot.find();
      Plot.draw(new Plot(1)); Plot.draw(new Plot.Plot(1)); Plot.draw(new Plot.Axis().plot); alert(Plot.version);
      draw(new draw.Plot(1)); draw.draw(new draw.Axis().plot);
      new Plot('large'); // wrong
      draw(1); // wrong`;
    expect(surprises(script, (await compile(texts, script, ['--checks_only'])).warnings)).to.eql([]);
  });
});
