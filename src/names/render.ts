import { renderPosition } from '../diagnostics/render.js';
import type { CauseCost } from './causes.js';
import type { ExplainedProperty, Explanation, Step } from './explanation.js';

const RULES = {
  public: 'it is public',
  foreign: 'it is foreign',
  data: 'it is spelled as data',
  boundary: 'it crosses the boundary',
  requested: 'it is asked for',
  level: 'of the level',
};
const MOST_CAUSES = 15;
const MOST_NAMES = 8;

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

function renderCause(cause: CauseCost, cwd: string): string {
  const { bytes, sharedBytes, names, remedy } = cause;
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  const details = [
    ...(names.length ? [`keeps ${names.slice(0, MOST_NAMES).join(', ')}${more}`] : []),
    ...(sharedBytes ? [`has a part in ${sharedBytes} further bytes, which other causes keep too`] : []),
    `to win it back: ${remedy}`,
  ];
  return [`${String(bytes).padStart(7)}  ${renderStep(cause, cwd)}`, ...details.map((line) => `         ${line}`)].join(
    '\n',
  );
}

/** The causes that save most by themselves, and then those that have the largest part in what several keep. */
export function renderCauses(causes: readonly CauseCost[], cwd: string): string {
  if (!causes.length) return 'no name is kept that a change outside the public API could win back';
  const worth = ({ bytes, sharedBytes }: CauseCost): number => bytes + sharedBytes;
  const dearest = causes.slice(0, MOST_CAUSES - 5);
  const shared = causes.slice(dearest.length).sort((a, b) => worth(b) - worth(a));
  const shown = [...dearest, ...shared].slice(0, MOST_CAUSES);
  const rest = causes.length > shown.length ? [`and ${causes.length - shown.length} more`] : [];
  return [
    'bytes that removing each cause would save, before compression:',
    ...shown.map((cause) => renderCause(cause, cwd)),
    ...rest,
  ].join('\n');
}
