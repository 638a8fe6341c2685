const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** Whether Closure reads the name after a dot. Its parser stops at characters beyond U+FFFF. */
export function isIdentifierName(name: string): boolean {
  return /^[\p{L}$_][\p{L}\p{Nd}\p{Mn}\p{Mc}$_]*$/u.test(name) && !/[\u{10000}-\u{10ffff}]/u.test(name);
}

export function isVariableName(name: string): boolean {
  return isIdentifierName(name) && !RESERVED.has(name);
}

/** Any text as a variable name: `fs/promises` gives `fsPromises`. */
export function toVariableName(text: string): string {
  if (isVariableName(text)) return text;
  const [first = '', ...rest] = text.split(/[^\w$]+/).filter(Boolean);
  const joined = first + rest.map((word) => word[0]!.toUpperCase() + word.slice(1)).join('');
  if (RESERVED.has(joined)) return `${joined}_`;
  return isVariableName(joined) ? joined : `_${joined}`;
}

/** `wanted`, with a number after it if that is needed to make it new. */
export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 2; isTaken(name); count++) name = `${wanted}$${count}`;
  return name;
}
