// Records what a release does, for test/compatibility.test.js.
//   node scripts/record-release.mjs <a built checkout of the release>
import assert from 'node:assert';
import fs from 'node:fs';
import path from 'node:path';
import { CALLS, Checkout, FIXTURES, RECORDED_BUILDS } from '../test/support/release.js';

assert(process.argv[2], 'name a built checkout of the release');
const release = new Checkout(path.resolve(process.argv[2]));
assert.deepEqual(release.typeErrors(), []);

const record = { flags: await release.flags(), fields: await release.fields(), fileNames: {}, outputs: {} };
for (const [name, call] of Object.entries(CALLS)) record.fileNames[name] = Object.keys(await release.written(call));
for (const [name, call] of Object.entries(RECORDED_BUILDS)) record.outputs[name] = await release.written(call);
fs.writeFileSync(path.join(FIXTURES, 'record.json'), `${JSON.stringify(record, null, 2)}\n`);
