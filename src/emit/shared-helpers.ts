// TypeScript copies a helper such as `__rest` into every file that needs it. One module holds them all instead.
import ts from '#typescript';

const HELPER_START = /^\(this && this\.(__\w+)\) \|\| /;

/** Replaces helpers by imports, without moving any line, and returns the module that they come from. */
export function shareHelpers(modules: { code: string }[], id: string, ours: ReadonlyMap<string, string>): string {
  const helpers = new Map(ours);
  for (const module of modules) {
    const used = [...ours.keys()].filter((name) => module.code.includes(`${name}(`));
    const statements = module.code.includes('(this && this.__')
      ? ts.createSourceFile('module.js', module.code, ts.ScriptTarget.Latest, true).statements
      : [];
    for (const statement of [...statements].reverse()) {
      const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : undefined;
      const text = declaration?.initializer?.getText() ?? '';
      const name = HELPER_START.exec(text)?.[1];
      if (!name || name !== declaration!.name.getText()) continue;
      helpers.set(name, text.replace(HELPER_START, ''));
      used.push(name);
      const lineBreaks = statement.getText().replace(/[^\n]/g, '');
      module.code = module.code.slice(0, statement.getStart()) + lineBreaks + module.code.slice(statement.end);
    }
    if (used.length) module.code += `\nimport { ${used.join(', ')} } from ${JSON.stringify(id)};`;
  }
  return [...helpers].map(([name, value]) => `export var ${name} = ${value};\n`).join('');
}
