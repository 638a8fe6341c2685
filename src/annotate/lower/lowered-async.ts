// With its type check on, Closure crashes if it must lower `async` syntax in a program that also has an `import()` of
// one of its own modules: "Cannot find name $jscomp.… in StaticScope".
import ts from '#typescript';
import { warning, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { spanOf } from '../../diagnostics/span.js';
import { FUNCTIONS, Tree } from '../../syntax/tree.js';
import type { Project } from '../../project/project.js';
import { sourceOfSpecifier, type Module, type ModuleGraph } from '../modules/module-graph.js';

export const NO_TYPE_CHECK = '--jscomp_off=checkTypes';

/** The oldest target that has the module's `async` syntax. */
function targetNeededBy({ code }: Module): ts.ScriptTarget {
  const tree = new Tree(code);
  const functions = tree.all(...FUNCTIONS).filter((node) => node.async);
  const iterates = functions.some((node) => node.generator) || tree.all('ForOfStatement').some((loop) => loop.await);
  return iterates ? ts.ScriptTarget.ES2018 : functions.length ? ts.ScriptTarget.ES2017 : ts.ScriptTarget.ES2015;
}

/** A warning if the flag file must turn the type check off. */
export function typeCheckWouldCrash(project: Project, graph: ModuleGraph): Diagnostic | undefined {
  if (project.syntaxTarget >= ts.ScriptTarget.ES2018 || project.options.closureFlags.includes(NO_TYPE_CHECK))
    return undefined;
  const [place] = graph.order.flatMap((module) =>
    module.dynamicImports
      .map((call) => call.arguments[0] as ts.StringLiteralLike)
      .filter((specifier) => graph.resolve(module, specifier))
      .map(({ text }) => sourceOfSpecifier(project, module, text)),
  );
  const needed = place ? Math.max(...graph.order.map(targetNeededBy)) : project.syntaxTarget;
  if (!place || needed <= project.syntaxTarget) return undefined;
  return warning(
    'type-check-off',
    "the flag file turns off Closure's type check, which crashes on import() beside lowered async code",
    {
      span: spanOf(place),
      remedy: `to have your JavaScript checked, raise the tsconfig's target to ${ts.ScriptTarget[needed]}`,
    },
  );
}
