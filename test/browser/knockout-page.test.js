import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { makeFolder, readFiles } from '../support/folder.js';

const EXAMPLE = fileURLToPath(new URL('../../examples/knockout-page', import.meta.url));
const BIN = fileURLToPath(new URL('../../dist/bin/closurize.js', import.meta.url));

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    names.map((name) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find((file) => fs.existsSync(file));
  if (!found) throw new Error('install Chromium, or set CHROMIUM to its path');
  return found;
}

describe('the Knockout page', () => {
  const served = [];
  let files, server, browser;

  before(async () => {
    const site = makeFolder({ 'index.html': fs.readFileSync(path.join(EXAMPLE, 'index.html')) });
    execFileSync(process.execPath, [BIN, '--out-dir', path.join(site, 'dist')], { cwd: EXAMPLE });
    files = readFiles(site);
    server = http.createServer((request, response) => {
      const name = request.url.slice(1);
      served.push(files[name] ?? '');
      response.writeHead(name in files ? 200 : 404, {
        'content-type': name.endsWith('.js') ? 'text/javascript' : 'text/html',
      });
      response.end(files[name]);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
  });

  after(async () => {
    await browser?.close();
    server?.close();
  });

  it('takes an order, and loads the receipt only at checkout', async () => {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
    expect(errors).to.eql([]);
    const button = (name) => page.getByRole('button', { name });
    expect(await button('Check out').isDisabled()).to.equal(true);

    for (const name of ['Add Tea', 'Add Tea', 'Add Scone']) await button(name).click();
    expect(await page.textContent('output')).to.equal('$9.75');
    expect(served.join()).not.to.include('Thank you!');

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
