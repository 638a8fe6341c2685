import { expect } from 'chai';
import { buildPackage, dependency } from './support/package.js';

const store = (name) => ({
  ...dependency(name, 'exports.items = [];', 'export const items: string[]; export interface Item { id: 1 }'),
  [`node_modules/${name}/more.js`]: "exports.items = require('./index.js').items;",
  [`node_modules/${name}/more.d.ts`]: 'export const items: string[];',
});

describe('a dependency under another name', () => {
  it('stays an import, in scripts and in declarations', async () => {
    const specifiers = [
      '#store',
      '#parts/more',
      '#either',
      '#mixed',
      'aliased',
      '../node_modules/store/more.js',
      'helper',
    ];
    const built = await buildPackage(
      {
        exports: { import: './dist/esm/index.js', require: './dist/cjs/index.js' },
        imports: {
          '#store': 'store',
          '#parts/*': 'store/*.js',
          '#either': { require: 'other', default: 'store' },
          '#mixed': { node: 'store', default: './src/missing.js' },
        },
        peerDependencies: { store: '1', other: '1' },
      },
      {
        compilerOptions: { paths: { aliased: ['./node_modules/store'] } },
        ...store('store'),
        ...store('other'),
        ...dependency('helper', "exports.items = require('#own').items;", 'export const items: string[];', {
          imports: { '#own': 'store' },
        }),
        'src/index.ts': `${specifiers.map((name, at) => `import { items as list${at} } from '${name}';`).join('\n')}
          export type { Item } from 'aliased';
          export function add(): void { for (const list of [${specifiers.map((_, at) => `list${at}`)}]) list.push('a'); }`,
      },
      { level: 'simple' },
    );
    const counts = (load) =>
      `(${load}('demo')).add(); console.log((${load}('store')).items.length, (${load}('other')).items.length)`;
    expect(await built.esm(counts('await import'))).to.equal('7 0');
    expect(await built.cjs(counts('require'))).to.equal('6 1');
    expect(built.read('dist/esm/index.d.ts')).to.contain('from "store"');
  });
});
