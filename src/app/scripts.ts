// A script or a CommonJS file is optimised as a module that exports nothing. What it shares with other code goes through
// globals, `exports` and `require`, which the analysis does not know, so those names stay:
//
//   var Lib = f(this);      →      Lib = f($this);      →      var Lib; ($this => { Lib = f($this) })(this);
import { init, parse } from 'cjs-module-lexer';
import MagicString from 'magic-string';
import { edited, Edits, type Mapped } from '../syntax/edits.js';
import { liftGlobals } from '../link/global-script.js';
import { Tree } from '../syntax/tree.js';
import { exportsHint } from '../output/exports-hint.js';
import { isOutermostThis } from './strictness.js';

export interface OpenedScript extends Mapped {
  /** Makes a script again of the optimised module. */
  close(module: Mapped): Mapped;
}

export function openScript(
  script: Mapped,
  format: 'commonjs' | 'script',
  isStrict: boolean,
  prefix: string,
): OpenedScript {
  const outerThis = `this${prefix}`;
  const edits = new Edits(new Tree(script.code));
  for (const node of edits.tree.all('ThisExpression')) if (isOutermostThis(node)) edits.replace(node, outerThis);
  const globals = new Map<string, 'var' | 'let'>();
  let opened = edits.after(script);
  if (format === 'script') opened = liftGlobals(opened.code, globals).after(opened);

  const close = (module: Mapped): Mapped => {
    const text = new MagicString(module.code);
    const usesThis = module.code.includes(outerThis);
    if (format === 'script' || usesThis)
      text.prepend(`((${usesThis ? outerThis : ''})=>{`).append(`\n})(${usesThis ? 'this' : ''});`);
    text.prepend([...globals].map(([name, kind]) => `${kind} ${name};`).join(''));
    return edited(module, isStrict ? text.prepend('"use strict";') : text);
  };
  return { ...opened, close };
}

/** A line that lets Node find the exports that it found before, if it would now miss one. */
export async function lostExports(before: string, after: string): Promise<string> {
  await init();
  const [wanted, found] = [parse(before), parse(after)];
  const isLost = (kind: 'exports' | 'reexports'): boolean => wanted[kind].some((name) => !found[kind].includes(name));
  return isLost('exports') || isLost('reexports') ? `${exportsHint(wanted.exports, wanted.reexports)}\n` : '';
}
