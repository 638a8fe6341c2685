// Rollup, Closure and the finishing minifier all turn an object literal into "[object Object]" or NaN, whatever its
// methods. One that converts itself passes through a call that none of them knows.
import type * as estree from 'estree';
import type { Plugin } from 'rollup';
import { Edits } from './edits.js';
import { plainKey, Tree } from './tree.js';

const CONVERSIONS = new Set(['toString', 'valueOf', '__proto__']);
const MAY_DEFINE_ONE = /(?<!\.)\b(toString|valueOf|__proto__)\b|\.to(Primitive|StringTag)\]/;

export function conversionsPlugin(marker: string): Plugin {
  return {
    name: 'conversions',
    transform(code, id) {
      if (id.endsWith('.json') || !MAY_DEFINE_ONE.test(code)) return null;
      const edits = new Edits(new Tree(code));
      const converts = (property: estree.Property | estree.SpreadElement): boolean => {
        if (property.type !== 'Property' || (property.value as estree.Literal).value === null) return false;
        const name = plainKey(property)?.name ?? String((property.key as estree.Literal).value);
        return CONVERSIONS.has(name) || /\.to(Primitive|StringTag)$/.test(edits.tree.textOf(property.key));
      };
      for (const literal of edits.tree.all('ObjectExpression'))
        if (literal.properties.some(converts)) edits.wrap(literal, ` ${marker}(`, ')');
      return edits.forRollup();
    },
  };
}
