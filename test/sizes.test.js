import { expect } from 'chai';
import { built } from './support/built.js';

describe('the optimisers', () => {
  it('write a long text once, however many others are built from it', async () => {
    const words = 'alpha bravo charlie delta echo foxtrot golf hotel india';
    const { text, load } = await built({
      'index.ts': `const first = '${words}', second = first + ' juliett', third = second + ' kilo';
        export const versions = [first, second, third];`,
    });
    expect((await load()).versions).to.eql([words, `${words} juliett`, `${words} juliett kilo`]);
    expect(text().split(words)).to.have.length(2);
  });
});
