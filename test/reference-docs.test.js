import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import ts from 'typescript';
import { OPTION_KEYS } from '../dist/project/options/validate-options.js';
import { runCli } from './support/cli.js';
import { readFiles } from './support/folder.js';

const page = (name) => fs.readFileSync(new URL(`../docs/${name}.md`, import.meta.url), 'utf8');
const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

const RAISERS = ['inputError', 'usageError', 'warning', 'fromTypeScript', 'readJsonObject'];

/** The words given to a function that makes a diagnostic, or written as a diagnostic's `code`. */
function codesIn(text) {
  const codes = [];
  const visit = (node) => {
    const { parent } = node;
    if (ts.isStringLiteral(node) && /^[a-z]+(-[a-z]+)*$/.test(node.text)) {
      const isArgument = ts.isCallExpression(parent) && RAISERS.includes(parent.expression.text);
      const isField = ts.isPropertyAssignment(parent) && parent.name.text === 'code';
      if (isArgument || isField) codes.push(node.text);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest, true));
  return codes;
}

describe('the reference pages', () => {
  it('list each code that is raised once, and no other', () => {
    const sources = Object.values(readFiles(fileURLToPath(new URL('../src', import.meta.url))));
    const raised = [...new Set(sources.flatMap(codesIn))].sort();
    expect(matches(page('errors'), /^\| `([a-z-]+)`/gm).sort()).to.eql(raised);
  });

  it('list each config key once', () => {
    expect(matches(page('cli'), /^\|[^|]*\| `(\w+)` +\|/gm).filter((key) => key !== 'cjs')).to.have.members(
      OPTION_KEYS,
    );
  });

  it('list every command and its flags', async () => {
    const commands = matches((await runCli(['--help'])).stdout, /^ {2}closurize (\w+)/gm);
    expect(matches(page('cli'), /^\| `closurize (\w+)/gm)).to.have.members(commands);
    const helps = await Promise.all(commands.map((command) => runCli([command, '--help'])));
    const flags = helps.flatMap(({ stdout }) => matches(stdout, /^ +(?:-\w, )?(--[a-z-]+)/gm));
    expect(matches(page('cli'), /`(--[a-z-]+)/g)).to.include.members(flags);
  });

  it('name everything that the package exports', async () => {
    expect(matches(page('api'), /`(\w+)[(`]/g)).to.include.members(Object.keys(await import('../dist/index.js')));
  });
});
