import { parse, tokenizer } from 'acorn';

const source =
  'let a = /x+/gu; async function* f(b = 1, ...c) { yield a + b * 2 } class C { #x = `${a}`; static { a?.() } } // end';
const comments: string[] = [];
const tree = parse(source, { ecmaVersion: 2022, locations: true, onComment: (_isBlock, text) => comments.push(text) });
console.log(JSON.stringify(tree), comments);
console.log([...tokenizer('a += 1', { ecmaVersion: 2022 })].map((token) => token.type.label));
try {
  parse('let let = 1', { ecmaVersion: 2022 });
} catch (error) {
  console.log(String(error));
}
