import type MagicString from 'magic-string';

/** Statements that only declare types. A comment holds the place of each until the shields have been applied. */
export class Declarations {
  private readonly texts: string[] = [];
  private readonly prefix: string;

  constructor(code: string) {
    let prefix = 'declared:';
    while (code.includes(prefix)) prefix += ':';
    this.prefix = prefix;
  }

  placeholder(text: string): string {
    return text && `/*${this.prefix}${this.texts.push(text) - 1}*/`;
  }

  expand(text: MagicString): void {
    for (const { 0: whole, 1: at, index } of text.original.matchAll(new RegExp(`/\\*${this.prefix}(\\d+)\\*/`, 'g')))
      text.update(index, index + whole.length, this.texts[Number(at)]!);
  }
}
