// Runs a bundler on a folder, with or without the app plugin, and runs what it wrote.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import forEsbuild from 'closurize/esbuild';
import forRollup from 'closurize/rollup';
import forVite from 'closurize/vite';
import { makeFolder, readFiles } from './folder.js';

/** Two chunks that share a class. The lazy one extends it, and has members of its own. */
export const SHOP = {
  'index.html': '<script type="module" src="/src/main.js"></script>',
  'src/main.js': `import { Ledger } from './ledger.js';
const ledger = new Ledger(2);
ledger.recordAmount(5);
import('./audit.js').then(({ audit }) => console.log(audit(ledger), JSON.stringify({ wireName: ledger.runningTotal })));`,
  'src/ledger.js': `export class Ledger {
  runningTotal = 0;
  constructor(exchangeRate) { this.exchangeRate = exchangeRate; }
  recordAmount(amount) {
    if (amount < 0) throw new Error('negative');
    this.runningTotal += amount * this.exchangeRate;
    return this.runningTotal;
  }
  neverCalled() { return 'this text belongs to a method that nothing calls, and goes with it'; }
}`,
  'src/audit.js': `import { Ledger } from './ledger.js';
class Audited extends Ledger {
  auditCount = 0;
  recordAmount(amount) { this.auditCount++; return super.recordAmount(amount); }
}
export function audit(ledger) {
  const copy = new Audited(ledger.exchangeRate);
  return [copy.recordAmount(ledger.recordAmount(1)), copy.auditCount, copy instanceof Ledger].join();
}`,
};
export const SHOP_PRINTS = '24,1,true {"wireName":12}\n';
export const SHOP_NAMES = /runningTotal|exchangeRate|recordAmount|auditCount|neverCalled/;

export const app = (files = SHOP) => makeFolder({ 'package.json': { type: 'module' }, ...files });

const withVite = (name) => async (root, outDir, options, config, log) => {
  const vite = await import(name);
  const customLogger = { ...vite.createLogger('silent'), info: log.info, warn: log.warn, warnOnce: log.warn };
  const base = { root, configFile: false, logLevel: 'warn', customLogger, build: { outDir, modulePreload: false } };
  await vite.build(vite.mergeConfig(vite.mergeConfig(base, config), { plugins: options ? [forVite(options)] : [] }));
};

const BUNDLERS = {
  'Vite 8': withVite('vite'),
  'Vite 7': withVite('vite7'),
  async Rollup(root, dir, options, { input = 'src/main.js', plugins = [], external, treeshake, ...output }, log) {
    const { rollup } = await import('rollup');
    const bundle = await rollup({
      input: [input].flat().map((file) => path.join(root, file)),
      external,
      treeshake,
      preserveEntrySignatures: 'allow-extension',
      plugins: [...plugins, options && forRollup({ cwd: root, ...options })],
      onLog: (level, { message }) => log[level](message),
    });
    await bundle.write({ dir, entryFileNames: '[name]-[hash].js', ...output });
  },
  async Rolldown(root, dir, options, { plugins = [], transform, ...output }, log) {
    const { rolldown } = await import('rolldown');
    const bundle = await rolldown({
      input: path.join(root, 'src/main.js'),
      transform,
      plugins: [...plugins, options && forRollup({ cwd: root, ...options })],
      onLog: (level, { message }) => log[level](message),
    });
    await bundle.write({ dir, entryFileNames: '[name]-[hash].js', ...output });
  },
  async esbuild(absWorkingDir, outdir, options, config, log) {
    const { build } = await import('esbuild');
    const base = {
      entryPoints: ['src/main.js'],
      entryNames: '[name]-[hash]',
      format: 'esm',
      splitting: !config.format,
    };
    const plugins = [...(options ? [forEsbuild(options)] : []), ...(config.plugins ?? [])];
    const result = await build({
      absWorkingDir,
      outdir,
      bundle: true,
      logLevel: 'silent',
      ...base,
      ...config,
      plugins,
    });
    for (const { text } of result.warnings) log.warn(text);
    return result;
  },
};
export const BUNDLER_NAMES = ['Vite 8', 'Vite 7', 'Rollup', 'esbuild'];

export async function node(...args) {
  return (await promisify(execFile)(process.execPath, args)).stdout;
}

/** With `options` false, the bundler runs without the plugin. */
export async function bundle(bundler, root, options = {}, config = {}) {
  const outDir = fs.mkdtempSync(path.join(root, 'out-'));
  const [infos, warnings] = [[], []];
  // Rolldown remarks on any plugin that takes a few seconds, which depends on the machine's load.
  const warn = (text) => text.includes('PLUGIN_TIMINGS') || warnings.push(text);
  const log = { info: (text) => infos.push(text), warn };
  const result = await BUNDLERS[bundler](root, outDir, options, config, log);
  const files = readFiles(outDir);
  const scripts = Object.keys(files).filter((name) => /\.[cm]?js$/.test(name));
  const find = (pattern) => scripts.find((name) => pattern.test(name));
  return {
    ...{ outDir, files, scripts, find, result, warnings },
    report: infos.join('\n'),
    code: scripts.map((name) => files[name]).join('\n'),
    run: (pattern = /main|index/) => node(path.join(outDir, find(pattern))),
  };
}
