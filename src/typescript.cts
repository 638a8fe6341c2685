// What `#typescript` names. Before Node lets an ES module import a CommonJS file, it scans the file for exports,
// which for TypeScript's 9 MB takes longer than loading it. This file is scanned instead.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import ts = require('typescript');
export = ts;
