import { renderPosition } from '../diagnostics/render.js';
import type { ExplainedProperty, Explanation, NameCost, Step } from './explanation.js';

const RULES = {
  public: 'it is public',
  foreign: 'it is foreign',
  data: 'it is spelled as data',
  boundary: 'it crosses the boundary',
  requested: 'it is asked for',
  level: 'of the level',
};
const MOST_COSTS = 30;

function renderStep({ span, text }: Step, cwd: string): string {
  return span ? `${renderPosition(span, cwd)}  ${text}` : text;
}

function renderProperty(
  name: string,
  { declared, verdict, newName, rule, chain, remedy }: ExplainedProperty,
  cwd: string,
): string {
  const outcome = {
    kept: `kept, because ${RULES[rule ?? 'level']}`,
    renamed: `renamed to ${newName}`,
    removed: 'not kept: renamed, and then inlined or removed',
  };
  const lines = [...chain.map((step) => renderStep(step, cwd)), ...(remedy ? [`to win it back: ${remedy}`] : [])];
  return [
    `${name} (${renderPosition(declared, cwd)}) is ${outcome[verdict]}`,
    ...lines.map((line) => `  ${line}`),
  ].join('\n');
}

export function renderExplanation({ name, properties, suggestion }: Explanation, cwd: string): string {
  if (!properties.length)
    return `the sources use no property named ${JSON.stringify(name)}${suggestion ? `\n  ${suggestion}` : ''}`;
  return properties.map((property) => renderProperty(name, property, cwd)).join('\n\n');
}

/** Public names are listed apart, since winning one back changes the API. */
export function renderCosts(costs: NameCost[], cwd: string): string {
  const section = (title: string, some: NameCost[]): string[] => {
    const shown = some.slice(0, MOST_COSTS);
    const width = Math.max(...shown.map(({ name }) => name.length));
    const rows = shown.map(
      ({ name, bytes, rule, cause }) =>
        `${String(bytes).padStart(7)}  ${name.padEnd(width)}  ${rule.padEnd(9)}  ${renderStep(cause, cwd)}`,
    );
    return some.length
      ? [
          [
            `${title}: ${some.length}, costing about ${some.reduce((sum, { bytes }) => sum + bytes, 0)} bytes`,
            ...rows,
          ].join('\n'),
        ]
      : [];
  };
  const sections = [
    ...section(
      'kept names that are not public',
      costs.filter(({ rule }) => rule !== 'public'),
    ),
    ...section(
      'public names',
      costs.filter(({ rule }) => rule === 'public'),
    ),
  ];
  return sections.join('\n\n') || 'no kept name of yours costs anything';
}
