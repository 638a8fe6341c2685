// Runs the two scripts in one global scope, as a page with two <script> tags would.
import fs from 'node:fs';
import vm from 'node:vm';

for (const file of ['build/index.iife.js', 'build/consumer.js']) vm.runInThisContext(fs.readFileSync(file, 'utf8'));
