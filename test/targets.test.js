import { parse } from 'acorn';
import { expect } from 'chai';
import { built } from './support/built.js';
import { tsconfig } from './support/folder.js';

const COUNTER = `export class Counter {
  private runningTotal?: number;
  add(amounts: { first?: number }): number {
    const copy = { ...amounts };
    this.runningTotal ??= 0;
    return (this.runningTotal += (copy?.first ?? 1) ** 2);
  }
}`;

describe('syntax targets', () => {
  const years = Array.from({ length: 11 }, (_, at) => `es${2015 + at}`);
  for (const target of [...years, 'esnext', undefined]) {
    it(`builds for ${target ?? 'the default target'} at every level`, async () => {
      const files = { 'tsconfig.json': tsconfig({ target, types: [] }), 'index.ts': COUNTER };
      const outputs = await Promise.all(['advanced', 'simple', 'whitespace'].map((level) => built(files, { level })));
      for (const output of outputs) {
        expect(new (await output.load()).Counter().add({ first: 3 })).to.equal(9);
        parse(output.text(), { ecmaVersion: Number(target?.slice(2)) || 2025, sourceType: 'module' });
      }
    });
  }
});
