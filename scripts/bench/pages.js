// Builds a page with each of Vite's minifiers and with the plugin, and uses every result in Chromium.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { launchChromium, serve } from '../../test/support/browser.js';
import { runJob, timesOf } from './job.js';
import { sizesOf } from './judge.js';
import { stagePage } from './stage.js';
import { cachedPeers, HERE } from './store.js';

const MINIFIERS = ['esbuild', 'terser', 'oxc'];
const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
const SETTLING_MILLISECONDS = 700;

function filesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => path.extname(name));
  return Object.fromEntries(
    names.map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(folder, name))]),
  );
}

/** The text, the pixels and the errors after loading, after typing into each field and after each button. */
async function observe(browser, files) {
  const [server, page] = [await serve(files), await browser.newPage({ viewport: { width: 640, height: 560 } })];
  const seen = [];
  page.on('pageerror', ({ message }) => seen.push(`error: ${message}`));
  const look = async () => {
    await page.waitForTimeout(SETTLING_MILLISECONDS);
    const pixels = await page.screenshot({ animations: 'disabled', caret: 'hide' });
    seen.push(await page.innerText('body'), createHash('sha256').update(pixels).digest('hex'));
  };
  try {
    await page.goto(`${server.url}index.html`);
    await page.waitForSelector('#ready', { state: 'attached' }).then(look);
    for (const field of await page.locator('input, [contenteditable=true]').all())
      await field.pressSequentially('[1, tr').then(look);
    for (const button of await page.locator('button').all()) await button.click().then(look);
  } catch ({ message }) {
    seen.push(`error: ${message.split('\n')[0]}`);
  }
  await page.close();
  server.close();
  return seen;
}

/** The sizes of what each tool built, and under `failed` whether it differs from Vite's default build. */
async function judgePage(cwd, tools) {
  const browser = await launchChromium(SOFTWARE_WEBGL);
  try {
    const plain = filesIn(path.join(cwd, 'oxc'));
    let expected = await observe(browser, plain);
    const error = expected.find((step) => step.startsWith('error: '));
    if (error) throw new Error(`the page fails without the plugin: ${error}`);
    // On a busy machine a screenshot can catch either page before it has settled, so a difference has to recur.
    const looksLikePlain = async (files) => {
      if (String(await observe(browser, files)) === String(expected)) return true;
      expected = await observe(browser, plain);
      return String(await observe(browser, files)) === String(expected);
    };
    const results = {};
    for (const tool of tools) {
      const files = filesIn(path.join(cwd, tool));
      const works = tool === 'oxc' || (await looksLikePlain(files));
      const scripts = Object.keys(files).flatMap((file) => (file.endsWith('.js') ? [files[file]] : []));
      results[tool] = { ...sizesOf(scripts), failed: works ? undefined : 'differs' };
    }
    return results;
  } finally {
    await browser.close();
  }
}

export async function measurePagePeers(page) {
  const { name, folder } = page;
  const sources = Object.values(filesIn(path.join(HERE, folder, name)));
  return cachedPeers(folder, name, [...sources, fs.readFileSync(path.join(HERE, 'jobs/vite-build.js'))], async () => {
    const cwd = stagePage(page);
    for (const tool of MINIFIERS) await runJob('vite-build', { cwd, name, tool });
    return judgePage(cwd, MINIFIERS);
  });
}

/** With the plugin's defaults, and under `quick` with that option. */
export async function measurePage(page) {
  const { name } = page;
  const peers = await measurePagePeers(page);
  const cwd = stagePage(page);
  const usual = await runJob('vite-build', { cwd, name, tool: 'oxc' });
  const measure = async (tool) => {
    const ours = await runJob('vite-build', { cwd, name, tool });
    const isUnchanged = isDeepStrictEqual(...['oxc', tool].map((each) => filesIn(path.join(cwd, each))));
    const sizes = isUnchanged ? peers.oxc : (await judgePage(cwd, [tool]))[tool];
    return { ...sizes, isUnchanged, warnings: ours.result.warnings, ...timesOf(ours, usual) };
  };
  return { ...(await measure('closurize')), quick: await measure('quick') };
}
