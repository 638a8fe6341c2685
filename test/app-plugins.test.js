import { expect } from 'chai';
import closurize from 'closurize/vite';
import { app, bundle, BUNDLER_NAMES, SHOP_NAMES, SHOP_PRINTS } from './support/apps.js';

describe('the app plugins', () => {
  for (const bundler of BUNDLER_NAMES) {
    it(`rename a class that two of ${bundler}'s chunks share`, async () => {
      const built = await bundle(bundler, app());
      expect(built.warnings).to.eql([]);
      expect(built.scripts.length).to.be.above(1);
      expect(await built.run()).to.equal(SHOP_PRINTS);
      expect(built.code).not.to.match(SHOP_NAMES);
      if (bundler !== 'esbuild')
        expect(built.report).to.match(/Closure Compiler…[^]*% smaller[^]*in all .* → .* gzip .* → /);
    });
  }

  it('refuse wrong options as the config loads', () => {
    expect(() => closurize({ kepp: [] })).to.throw(/bad-option.*\n {2}did you mean "keep"/);
    expect(() => closurize({ keep: 'name' })).to.throw('keep must be a list');
    expect(() => closurize({ explain: 1 })).to.throw('explain must be');
  });

  it("take no part in Vite's development server", async () => {
    const { resolveConfig } = await import('vite');
    const isUsed = async (command) => {
      const { plugins } = await resolveConfig({ root: app(), configFile: false, plugins: [closurize()] }, command);
      return plugins.some(({ name }) => name === 'closurize');
    };
    expect([await isUsed('serve'), await isUsed('build')]).to.eql([false, true]);
  });
});
