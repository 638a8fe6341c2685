// What `#typescript` names. Loading TypeScript's 9 MB is a good part of a small build, for two reasons. Before Node
// lets an ES module import a CommonJS file, it scans the file for exports: this file is scanned instead. And V8 compiles
// it anew in each process: Node 22 has a cache for that, and for Node 20 one is kept here.
/* eslint-disable @typescript-eslint/no-require-imports */
import crypto = require('node:crypto');
import fs = require('node:fs');
import Module = require('node:module');
import path = require('node:path');
import v8 = require('node:v8');
import vm = require('node:vm');

const DIGEST_BYTES = 20;

function digestOf(source: Buffer, data: Buffer): Buffer {
  return crypto.createHash('sha1').update(String(source.length)).update(data).digest();
}

/** V8 checks only a cache's header, and aborts the process on damage further in. So the file starts with a digest. */
function read(cacheFile: string, source: Buffer): Buffer | undefined {
  try {
    const stored = fs.readFileSync(cacheFile);
    const data = stored.subarray(DIGEST_BYTES);
    return digestOf(source, data).equals(stored.subarray(0, DIGEST_BYTES)) ? data : undefined;
  } catch {
    return undefined;
  }
}

function save(script: vm.Script, cacheFile: string, source: Buffer): void {
  const temporary = `${cacheFile}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true });
    const data = script.createCachedData();
    fs.writeFileSync(temporary, Buffer.concat([digestOf(source, data), data]));
    fs.renameSync(temporary, cacheFile);
  } catch {
    // A read-only install only starts more slowly.
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
  }
}

/** The cache lies in the `node_modules` that holds TypeScript, so whoever can change it can change TypeScript too. */
function preload(filename: string): void {
  const { version } = require('typescript/package.json') as { version: string };
  // V8 rejects a cache that was made under other flags, which the tag covers.
  const name = `typescript-${version}-${v8.cachedDataVersionTag()}-${process.arch}.cache`;
  const cacheFile = path.join(filename, '../../../.cache/closurize', name);
  const source = fs.readFileSync(filename);
  const cachedData = read(cacheFile, source);
  const script = new vm.Script(Module.wrap(source.toString()), { filename, cachedData });
  const loaded = Object.assign(new Module(filename), { filename, loaded: true });
  script.runInThisContext()(loaded.exports, Module.createRequire(filename), loaded, filename, path.dirname(filename));
  require.cache[filename] = loaded;
  // Saved last, and after a success, so that it holds the functions that a whole build compiles.
  if (cachedData && !script.cachedDataRejected) return;
  process.once('exit', (status) => status === 0 && save(script, cacheFile, source));
}

const filename = require.resolve('typescript');
if (!('enableCompileCache' in Module) && !require.cache[filename]) preload(filename);

import ts = require('typescript');
export = ts;
