import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { app, bundle } from '../support/apps.js';
import { launchChromium, serve } from '../support/browser.js';
import { readFiles } from '../support/folder.js';

const EXAMPLE = path.join(import.meta.dirname, '../../examples/vite-app');
const sources = Object.entries(readFiles(path.join(EXAMPLE, 'src'))).map(([name, text]) => [`src/${name}`, text]);
const example = () =>
  app({ ...Object.fromEntries(sources), 'index.html': fs.readFileSync(path.join(EXAMPLE, 'index.html')) });

let browser;

/** What `use` reports of a page. An error, or a request for a file that is not there, fails the test. */
async function visit({ files }, name, use) {
  const [server, page] = [await serve(files), await browser.newPage()];
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.setDefaultTimeout(10_000);
  try {
    await page.goto(server.url + name);
    return await use(page);
  } finally {
    await page.close();
    server.close();
    expect([...errors, ...server.requested.filter((each) => !(each in files) && each !== 'favicon.ico')]).to.eql([]);
  }
}

async function useCalculator(page) {
  const seen = [await page.textContent('#payment')];
  await page.fill('#years', '3');
  await page.click('#draw');
  await page.click('#compare');
  await page.waitForSelector('#offers:not(:empty)');
  await page.waitForSelector('#chart span');
  seen.push(await page.innerText('body'), await page.innerHTML('#chart'));
  seen.push(await page.$eval('#chart span', (bar) => globalThis.getComputedStyle(bar).backgroundColor));
  await page.getByText('Reset').click();
  return [...seen, await page.textContent('#payment')];
}

const TWO_PAGES = {
  'index.html':
    '<p></p><script>window.siteSettings = { firstStep: 2 }</script><script type="module" src="/src/a.js"></script>',
  'about/index.html': `<p></p><script type="module">
import { Tally } from '../src/tally.js';
import InlineWorker from '../src/double.js?worker&inline';
const worker = new InlineWorker();
worker.onmessage = ({ data }) => (document.querySelector('p').textContent = new Tally().addStep(data.doubledValue));
worker.postMessage({ givenValue: 4 });
</script>`,
  'src/a.js': `import { Tally } from './tally.js';
import logo from './logo.svg?no-inline';
await import('./style.css');
const { shout } = await import('./shout.js');
const size = (await (await fetch(logo)).text()).length;
const p = document.querySelector('p');
p.textContent = shout(new Tally(), siteSettings.firstStep + size) + getComputedStyle(p).width;`,
  'src/shout.js': `import { Tally } from './tally.js'; export const shout = (tally, step) => tally.addStep(step) + new Tally().addStep(1) + '!';`,
  'src/tally.js': 'export class Tally { runningTotal = 0; addStep(step) { return (this.runningTotal += step); } }',
  'src/double.js': `import { Tally } from './tally.js';
onmessage = ({ data }) => {
  const tally = new Tally();
  tally.addStep(data.givenValue);
  postMessage({ doubledValue: tally.addStep(data.givenValue) });
};`,
  'src/style.css': 'p { width: 70px }',
  'src/logo.svg': '<svg/>',
};

/** The page has no script but the bundle, and nothing in the program calls either handler. */
const HANDLERS = {
  'index.html': '<p></p><script type="module" src="/src/main.js"></script>',
  'src/main.js': `const { port } = new SharedWorker(new URL('./shared.js', import.meta.url), { type: 'module' });
port.onmessage = ({ data }) => (document.querySelector('p').textContent = data.doubledValue);
window.pageApi = { askWorker: (givenValue) => port.postMessage({ givenValue }) };
document.body.insertAdjacentHTML('beforeend', '<button onclick="pageApi.askWorker(4)">Ask</button>');`,
  'src/shared.js': `self.onconnect = ({ ports: [port] }) => {
  port.onmessage = ({ data }) => port.postMessage({ doubledValue: 2 * data.givenValue });
};`,
};

for (const bundler of ['Vite 8', 'Vite 7']) {
  describe(`an app built by ${bundler}`, () => {
    before(async () => (browser = await launchChromium()));
    after(() => browser?.close());

    it('behaves as it does without the plugin, and is smaller', async () => {
      const [root, config] = [example(), { build: { modulePreload: true } }];
      const [plain, ours] = [await bundle(bundler, root, false, config), await bundle(bundler, root, {}, config)];
      const seen = await visit(ours, 'index.html', useCalculator);
      expect(seen).to.eql(await visit(plain, 'index.html', useCalculator));
      expect([seen[0], seen[3], seen[4]]).to.eql(['1055.67 a month', 'rgb(70, 130, 180)', '1055.67 a month']);
      expect(ours.warnings).to.eql([]);
      expect(ours.code.length).to.be.below(plain.code.length);
      expect(ours.code).not.to.match(/monthlyRate|scheduleByYear|remainingBalance|repaid monthly/);
    });

    it("keeps a shared worker's handler, and a global that a handler in the program's own HTML uses", async () => {
      // With `debug`, the output is changed even if it is no smaller.
      const ours = await bundle(bundler, app(HANDLERS), { debug: true });
      const ask = (page) => page.click('button').then(() => page.textContent('p:not(:empty)'));
      expect(await visit(ours, 'index.html', ask)).to.equal('8');
    });

    it('has two pages that share a chunk, with assets, a relative base and an inline worker', async () => {
      const root = app(TWO_PAGES);
      const input = ['index.html', 'about/index.html'].map((name) => path.join(root, name));
      const ours = await bundle(
        bundler,
        root,
        {},
        { base: './', build: { modulePreload: true, rollupOptions: { input } } },
      );
      const read = (page) => page.textContent('p:not(:empty)');
      expect([await visit(ours, 'index.html', read), await visit(ours, 'about/index.html', read)]).to.eql([
        '9!70px',
        '8',
      ]);
      expect(ours.warnings).to.eql([]);
      expect(ours.code).not.to.match(/runningTotal|addStep/);
    });
  });
}
