// Node finds the named exports of a CommonJS file by patterns in its text, which minifying destroys. These statements
// never run, and list the exports in patterns that Node knows.

export function exportsHint(names: readonly string[], reexported: readonly string[] = []): string {
  const members = names.map((name) => `${JSON.stringify(name)}:_`);
  const stars = reexported.map((specifier) => `0&&__exportStar(require(${JSON.stringify(specifier)}));`);
  return (members.length > 0 ? `0&&(module.exports={${members.join()}});` : '') + stars.join('');
}

/** The line that lists the names, however it is spaced. */
export function exportsHintIn(code: string): string | undefined {
  return /^0 ?&& ?\(module\.exports ?= ?\{.*\}\);/m.exec(code)?.[0];
}
