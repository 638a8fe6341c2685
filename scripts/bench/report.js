// Rewrites what stands between <!-- bench:NAME --> and <!-- /bench --> in the docs, from the stored results.
import fs from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { drawChart } from './chart.js';
import { HERE, LIBRARIES, readStore } from './store.js';

const ROOT = path.join(HERE, '../..');
const MEASURES = ['raw', 'gzip', 'brotli'];
const MINIFIERS = ['esbuild', 'terser', 'swc', 'oxc'];
const TRANSFORMER = 'properties-rename';
const LITTLE_GAIN = 0.97;

const geomean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const seconds = (milliseconds) => (milliseconds / 1000).toFixed(1);
const count = (number) => number.toLocaleString('en-US');
const working = (rows) => rows.filter(({ failed }) => !failed);

function table(head, rows) {
  const rule = head.map((_, at) => (at ? '--:' : '---'));
  return [head, rule, ...rows].map((cells) => `| ${head.map((_, at) => cells[at] ?? '').join(' | ')} |`).join('\n');
}

/** A section's results, in the order of libraries.json or by size. */
function rowsOf(section) {
  const place = (name) => parseInt(name) || LIBRARIES.findIndex((library) => library.name === name);
  return Object.entries(readStore('results')[section] ?? {})
    .map(([name, result]) => ({ name, ...result }))
    .sort((a, b) => place(a.name) - place(b.name));
}

function sizeRows(kind) {
  return rowsOf(kind).map((row) => {
    const tools = readStore('peers')[kind]?.[row.name]?.tools ?? {};
    const best = (measure) =>
      Math.min(...working(MINIFIERS.flatMap((tool) => tools[tool] ?? [])).map((each) => each[measure]));
    return { ...row, tools, ratios: Object.fromEntries(MEASURES.map((each) => [each, row[each] / best(each)])) };
  });
}

const meanRatio = (rows, measure) => geomean(working(rows).map(({ ratios }) => ratios[measure]));

/** A build that warned may have skipped work, which the reader must know. */
function notes(rows) {
  const lines = rows.flatMap(({ name, warnings = [] }) => warnings.map((code) => `${name} (\`${code}\`)`));
  return lines.length ? `\n\nBuilt with a warning: ${lines.join(', ')}.` : '';
}

const machines = (rows) => `\n\nMeasured on ${[...new Set(rows.map(({ machine }) => machine))].join('; ')}.`;

function sizeTables(rows) {
  const tools = [...MINIFIERS, TRANSFORMER];
  const tables = MEASURES.map((measure) => {
    const cell = (result) => (!result?.raw ? 'no build' : `${count(result[measure])}${result.failed ? ' ✗' : ''}`);
    const lines = rows.map((row) => [
      row.name,
      ...tools.map((tool) => cell(row.tools[tool])),
      cell(row),
      row.failed ? '' : row.ratios[measure].toFixed(3),
    ]);
    const mean = ['Geometric mean', ...tools.map(() => ''), '', `**${meanRatio(rows, measure).toFixed(3)}**`];
    return table([`Bytes, ${measure}`, ...tools, 'closurize', 'Ratio'], [...lines, mean]);
  });
  const rivals = working(rows).filter(({ tools }) => !tools[TRANSFORMER].failed);
  const against = (measure) => geomean(rivals.map((row) => row[measure] / row.tools[TRANSFORMER][measure])).toFixed(3);
  const rival = rivals.length
    ? ` On those, closurize's size is ${against('raw')} of its size raw, and ${against('gzip')} after gzip.`
    : '';
  const works = `closurize's output works for ${working(rows).length} of ${rows.length}, and that of ${TRANSFORMER} for ${rows.filter(({ tools }) => tools[TRANSFORMER]?.raw && !tools[TRANSFORMER].failed).length}.`;
  return [...tables, works + rival].join('\n\n') + notes(rows);
}

function headline(libraries, apps) {
  const line = (label, rows) => [
    `${label} (${rows.length})`,
    ...MEASURES.map((measure) => `${(100 * meanRatio(rows, measure)).toFixed(0)}%`),
    `${working(rows).length} of ${rows.length}`,
  ];
  const lines = [
    ...(libraries.length ? [line('Libraries, with their whole API', libraries)] : []),
    ...(apps.length ? [line('Small programs, each bundled with a library', apps)] : []),
  ];
  return table(['Input', 'Raw', 'Gzip', 'Brotli', 'Same behaviour'], lines);
}

function littleGain(rows) {
  const small = rows.filter(({ gzip }) => gzip > LITTLE_GAIN).map(({ label, gzip }) => `${label} (${gzip.toFixed(3)})`);
  return small.length
    ? `After gzip, the gain is under 3%, or there is none, for ${small.join(', ')}.`
    : 'After gzip, every subject gains 3% or more.';
}

function phaseTable(rows) {
  const phases = [...new Set(rows.flatMap(({ timings = {} }) => Object.keys(timings)))];
  const lines = rows.map(({ name, timings = {} }) => [
    name,
    ...phases.map((phase) => (timings[phase] / 1000 || 0).toFixed(2)),
  ]);
  return table(['Seconds', ...phases], lines);
}

const memory = (row) => [count(row.megabytes), row.closureMegabytes ? count(row.closureMegabytes) : 'unknown'];
const orFailure = (line) => (row) => (row.failed ? [row.name, 'failed'] : line(row));

function timeTables(rows) {
  const ratio = (row) => row.milliseconds / row.usual;
  const lines = rows.map(
    orFailure((row) => [
      row.name,
      seconds(row.usual),
      seconds(row.milliseconds),
      ratio(row).toFixed(2),
      ...memory(row),
    ]),
  );
  const mean = ['Geometric mean', '', '', `**${geomean(working(rows).map(ratio)).toFixed(2)}**`];
  const head = ['Library', 'tsc + esbuild + terser, s', 'closurize, s', 'Ratio', 'Node, MB', 'Closure, MB'];
  return `${table(head, [...lines, mean])}\n\n${phaseTable(working(rows))}${machines(rows)}`;
}

function speedTable(rows) {
  const lines = rows.map(
    orFailure(({ name, plain, ours }) => [name, plain.toFixed(2), ours.toFixed(2), (plain / ours).toFixed(2)]),
  );
  return table(['Library', 'Plain bundle, ms', 'closurize, ms', 'Relative speed'], lines) + machines(rows);
}

function scaleTables(rows) {
  const lines = rows.map(
    orFailure((row) => {
      const { closure = 0 } = row.timings;
      const ours = row.milliseconds - closure;
      const share = `${Math.round((100 * closure) / row.milliseconds)}%`;
      return [
        row.name,
        seconds(row.milliseconds),
        seconds(ours),
        Math.round((1000 * ours) / row.lines),
        share,
        ...memory(row),
      ];
    }),
  );
  const head = [
    'Lines',
    'Total, s',
    'Without Closure, s',
    'The same, ms per 1,000 lines',
    "Closure's share",
    'Node, MB',
    'Closure, MB',
  ];
  return `${table(head, lines)}\n\n${phaseTable(working(rows))}${notes(rows)}${machines(rows)}`;
}

export async function writeReport() {
  const [libraries, apps] = [sizeRows('libraries'), sizeRows('apps')];
  const ratios = [
    ...working(libraries).map(({ name, ratios }) => ({ label: name, ...ratios })),
    ...working(apps).map(({ name, ratios }) => ({ label: `program with ${name}`, ...ratios })),
  ];
  const from = (rows, render) => (rows.length ? render(rows) : 'Not measured.');
  const blocks = {
    headline: from(ratios, () => headline(libraries, apps)),
    'little-gain': from(ratios, littleGain),
    libraries: from(libraries, sizeTables),
    apps: from(apps, sizeTables),
    time: from(rowsOf('time'), timeTables),
    speed: from(rowsOf('speed'), speedTable),
    scale: from(rowsOf('scale'), scaleTables),
  };
  fs.writeFileSync(path.join(ROOT, 'docs/benchmarks.svg'), drawChart(ratios));
  for (const filepath of ['README.md', 'docs/benchmarks.md'].map((name) => path.join(ROOT, name))) {
    const text = fs
      .readFileSync(filepath, 'utf8')
      .replace(
        /(<!-- bench:([\w-]+) -->).*?(<!-- \/bench -->)/gs,
        (_, open, name, close) => `${open}\n\n${blocks[name]}\n\n${close}`,
      );
    fs.writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
}
