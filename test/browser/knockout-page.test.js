import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { launchChromium, serve } from '../support/browser.js';
import { makeFolder, readFiles } from '../support/folder.js';

const EXAMPLE = fileURLToPath(new URL('../../examples/knockout-page', import.meta.url));
const BIN = fileURLToPath(new URL('../../dist/bin/closurize.js', import.meta.url));

describe('the Knockout page', () => {
  let files, server, browser;

  before(async () => {
    const site = makeFolder({ 'index.html': fs.readFileSync(path.join(EXAMPLE, 'index.html')) });
    execFileSync(process.execPath, [BIN, '--out-dir', path.join(site, 'dist')], { cwd: EXAMPLE });
    files = readFiles(site);
    server = await serve(files);
    browser = await launchChromium();
  });

  after(async () => {
    await browser?.close();
    server?.close();
  });

  it('takes an order, and loads the receipt only at checkout', async () => {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(`${server.url}index.html`);
    expect(errors).to.eql([]);
    const button = (name) => page.getByRole('button', { name });
    expect(await button('Check out').isDisabled()).to.equal(true);

    for (const name of ['Add Tea', 'Add Tea', 'Add Scone']) await button(name).click();
    expect(await page.textContent('output')).to.equal('$9.75');
    expect(server.requested.map((name) => files[name]).join()).not.to.include('Thank you!');

    await button('Check out').click();
    expect(await page.textContent('pre')).to.equal('2 × Tea: $7.00\n1 × Scone: $2.75\nThank you!');
    expect(errors).to.eql([]);
  });

  it('renames what Knockout cannot reach', () => {
    const scripts = Object.keys(files).filter((name) => /(?<!\.externs)\.js$/.test(name));
    const code = scripts.map((name) => files[name]).join();
    expect(code).to.include('totalLabel');
    expect(code.match(/printedRows|appendLine|tearOff/g)).to.equal(null);
  });
});
