import { parse, type Program } from 'acorn';

export interface Banner {
  shebang?: string;
  comment?: string;
  /** Statements, which must not come before a script's directives. */
  code?: string;
}

function statementsOf(text: string): Program['body'] | undefined {
  try {
    return parse(text, { ecmaVersion: 'latest', sourceType: 'module' }).body;
  } catch {
    return undefined;
  }
}

/** Words such as `MIT` or `Demo (beta)` parse too, so a banner is code only with a semicolon, or as a directive. */
export function readBanner(given = ''): Banner {
  const [, shebang, text] = /^(#!.*)?\s*([^]*)$/.exec(given.trim().replace(/\r\n?|[\u2028\u2029]/g, '\n'))!;
  const statements = statementsOf(text!);
  if (statements?.length === 0) return { shebang, comment: text };
  const isCode = statements?.some((each) => 'directive' in each || text![each.end - 1] === ';');
  if (isCode) return { shebang, code: text!.endsWith(';') ? text : `${text}\n;` };
  return { shebang, comment: `/*! ${text!.replaceAll('*/', '*\\/')} */` };
}
