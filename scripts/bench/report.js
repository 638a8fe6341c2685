// Rewrites what stands between <!-- bench:NAME --> and <!-- /bench --> in the docs, from the stored results.
import fs from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { drawChart } from './chart.js';
import { dataTable } from './data.js';
import { DATA_PAGES, HERE, LIBRARIES, PAGES, PROGRAMS, readStore, SERVICES } from './store.js';

const ROOT = path.join(HERE, '../..');
const MEASURES = ['raw', 'gzip', 'brotli'];
const MINIFIERS = ['esbuild', 'terser', 'swc', 'oxc'];
const LITTLE_GAIN = 0.97;

const geomean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const seconds = (milliseconds) => (milliseconds / 1000).toFixed(1);
const count = (number) => number.toLocaleString('en-US');
const working = (rows) => rows.filter(({ failed }) => !failed);

function table(head, rows) {
  const rule = head.map((_, at) => (at ? '--:' : '---'));
  return [head, rule, ...rows].map((cells) => `| ${head.map((_, at) => cells[at] ?? '').join(' | ')} |`).join('\n');
}

/** A section's results, in the order of its subjects or by size. */
function rowsOf(section) {
  const place = (name) =>
    parseInt(name) ||
    [...LIBRARIES, ...PROGRAMS, ...SERVICES, ...PAGES, ...DATA_PAGES].findIndex((each) => each.name === name);
  return Object.entries(readStore('results')[section] ?? {})
    .map(([name, result]) => ({ name, ...result }))
    .sort((a, b) => place(a.name) - place(b.name));
}

/** The smallest that a minifier made of any bundle. One that works comes before one that does not. */
function resultOf(tools, tool, measure) {
  const results = [tools[tool], tools[`rolldown ${tool}`]].filter(Boolean);
  return working(results).sort((a, b) => a[measure] - b[measure])[0] ?? results[0];
}

/** With `isQuick`, of the plugin's quick mode. */
function sizeRows(kind, isQuick) {
  const quickOf = ({ name, machine, load, quick }) => (quick ? { name, machine, load, ...quick } : []);
  return (isQuick ? rowsOf(kind).flatMap(quickOf) : rowsOf(kind)).map((row) => {
    const tools = readStore('peers')[kind]?.[row.name]?.tools ?? {};
    const best = (measure) =>
      Math.min(
        ...working(MINIFIERS.flatMap((tool) => resultOf(tools, tool, measure) ?? [])).map((each) => each[measure]),
      );
    return { ...row, tools, ratios: Object.fromEntries(MEASURES.map((each) => [each, row[each] / best(each)])) };
  });
}

const meanRatio = (rows, measure) => geomean(working(rows).map(({ ratios }) => ratios[measure]));

/** A build that warned may have skipped work, which the reader must know. */
function notes(rows) {
  const lines = rows.flatMap(({ name, warnings = [] }) => warnings.map((code) => `${name} (\`${code}\`)`));
  const unchanged = rows.filter(({ isUnchanged }) => isUnchanged).map(({ name }) => name);
  const note = (label, names) => (names.length ? `\n\n${label}: ${names.join(', ')}.` : '');
  return note('Built with a warning', lines) + note('Left as Vite made it, since ours was no smaller', unchanged);
}

function machines(rows) {
  const names = [...new Set(rows.map(({ machine }) => machine))].join('; ');
  const loads = rows.map(({ load }) => load);
  return `\n\nMeasured on ${names}, at a load average of ${[...new Set([Math.min(...loads), Math.max(...loads)])].join(' to ')}.`;
}

const timeHead = (usual) => [`${usual}, s`, 'closurize, s', 'Ratio', `${usual}, CPU s`, 'closurize, CPU s', 'Ratio'];
const timeCells = ({ usual, milliseconds, usualCpu, cpu }) =>
  [
    [usual, milliseconds],
    [usualCpu, cpu],
  ].flatMap(([theirs, ours]) => (ours ? [seconds(theirs), seconds(ours), (ours / theirs).toFixed(2)] : ['', '', '']));

function meanTimeCells(rows) {
  const mean = (ours, theirs) => geomean(working(rows).map((row) => row[ours] / row[theirs]));
  const ratios = [mean('milliseconds', 'usual'), mean('cpu', 'usualCpu')];
  return ['Geometric mean', ...ratios.flatMap((ratio) => ['', '', ratio ? `**${ratio.toFixed(2)}**` : ''])];
}

/** `rival` is a tool that also renames properties. */
function sizeTables(rows, rival) {
  const tools = [...MINIFIERS.filter((tool) => rows.some((row) => row.tools[tool])), ...(rival ? [rival] : [])];
  const tables = MEASURES.map((measure) => {
    const cell = (result) => (!result?.raw ? 'no build' : `${count(result[measure])}${result.failed ? ' ✗' : ''}`);
    const lines = rows.map((row) => [
      row.name,
      ...tools.map((tool) => cell(resultOf(row.tools, tool, measure))),
      cell(row),
      row.failed ? '' : row.ratios[measure].toFixed(3),
    ]);
    const mean = ['Geometric mean', ...tools.map(() => ''), '', `**${meanRatio(rows, measure).toFixed(3)}**`];
    return table([`Bytes, ${measure}`, ...tools, 'closurize', 'Ratio'], [...lines, mean]);
  });
  const works = `closurize's output works for ${working(rows).length} of ${rows.length}`;
  return [...tables, works + (rival ? compareWith(rival, rows) : '.')].join('\n\n') + notes(rows);
}

function compareWith(rival, rows) {
  const worksForRival = ({ tools }) => tools[rival]?.raw && !tools[rival].failed;
  const rivals = working(rows).filter(worksForRival);
  const against = (measure) => geomean(rivals.map((row) => row[measure] / row.tools[rival][measure])).toFixed(3);
  const sizes = rivals.length
    ? ` On those, closurize's size is ${against('raw')} of its size raw, and ${against('gzip')} after gzip.`
    : '';
  return `, and that of ${rival} for ${rows.filter(worksForRival).length}.${sizes}`;
}

/** Each kind of input has a `label`, its `rows`, and the rows that are `timed`. */
function headline(kinds) {
  const meanSeconds = (rows, key) => `${seconds(geomean(working(rows).map((row) => row[key])))} s`;
  // Processor time depends least on what else the machine is doing, but only Linux reports it.
  const hasCpu = kinds.every(({ rows, timed = rows }) => working(timed).every(({ cpu }) => cpu));
  const [ours, usual, unit] = hasCpu ? ['cpu', 'usualCpu', ', CPU'] : ['milliseconds', 'usual', ''];
  const line = ({ label, rows, timed = rows }) => [
    `${label} (${rows.length})`,
    ...MEASURES.map((measure) => `${(100 * meanRatio(rows, measure)).toFixed(0)}%`),
    `${working(rows).length} of ${rows.length}`,
    ...(timed.length ? [meanSeconds(timed, ours), meanSeconds(timed, usual)] : []),
  ];
  const head = ['Input', 'Raw', 'Gzip', 'Brotli', 'Same behaviour', `Build${unit}`, `Usual build${unit}`];
  return table(head, kinds.filter(({ rows }) => rows.length).map(line));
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
  const lines = rows.map(orFailure((row) => [row.name, ...timeCells(row), ...memory(row)]));
  const head = ['Library', ...timeHead('Usual'), 'Node, MB', 'Closure, MB'];
  return `${table(head, [...lines, ...(rows.length > 1 ? [meanTimeCells(rows)] : [])])}\n\n${phaseTable(working(rows))}${machines(rows)}`;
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
  const judged = table(
    ['Lines of a library', 'Names renamed', 'The judge, CPU s', 'The same, ms per 1,000 lines'],
    working(rows).map(({ name, lines, judged: { cpu, renamed } }) => [
      name,
      renamed.toLocaleString('en'),
      seconds(cpu),
      Math.round((1000 * cpu) / lines),
    ]),
  );
  return `${table(head, lines)}\n\n${phaseTable(working(rows))}\n\n${judged}${notes(rows)}${machines(rows)}`;
}

function buildTimes(rows, usual) {
  const lines = rows.map(orFailure((row) => [row.name, ...timeCells(row)]));
  return table(['Build time', ...timeHead(usual)], [...lines, meanTimeCells(rows)]) + machines(rows);
}

function quickTable(kind) {
  const [rows, quickRows] = [sizeRows(kind), sizeRows(kind, true)];
  const cells = (some) =>
    working(some).length
      ? [
          ...['raw', 'gzip'].map((measure) => meanRatio(some, measure).toFixed(3)),
          geomean(working(some).map(({ milliseconds, usual }) => milliseconds / usual)).toFixed(1),
        ]
      : ['✗', '', ''];
  const line = (quick) => [quick.name, ...cells(rows.filter(({ name }) => name === quick.name)), ...cells([quick])];
  const head = ['Default', 'Quick'].flatMap((mode) => [`${mode}, raw`, 'Gzip', "Time over Vite's"]);
  const mean = ['Geometric mean', ...cells(rows), ...cells(quickRows)];
  return quickRows.length ? table(['Ratios', ...head], [...quickRows.map(line), mean]) : '';
}

const pageTables = (kind) => (rows) => [sizeTables(rows), buildTimes(rows, 'Vite'), quickTable(kind)].join('\n\n');

function largeTables(rows) {
  const sizes = working(rows).map(
    (row) =>
      `${row.name} works, at ${(row.raw / row.terser.raw).toFixed(3)} of terser's size raw and ${(row.gzip / row.terser.gzip).toFixed(3)} after gzip.`,
  );
  return `${sizes.join(' ')}${notes(rows)}\n\n${timeTables(rows)}`;
}

function watchTables(rows) {
  const line = ({ name, cold, milliseconds, timings }) => {
    const [phase, spent] = Object.entries(timings).sort(([, a], [, b]) => b - a)[0];
    return [
      name,
      seconds(cold),
      seconds(milliseconds),
      (milliseconds / cold).toFixed(2),
      `${phase}, ${seconds(spent)} s`,
    ];
  };
  const head = ['Library', 'Cold build, s', 'After an edit, s', 'Ratio', 'Longest phase after an edit'];
  return `${table(head, rows.map(orFailure(line)))}\n\n${phaseTable(working(rows))}${machines(rows)}`;
}

export async function writeReport() {
  const sections = ['libraries', 'apps', 'programs', 'services', 'pages', 'data-pages'];
  const [libraries, apps, programs, services, pages, dataPages] = sections.map((kind) => sizeRows(kind));
  const labelled = (rows, label) => working(rows).map(({ name, ratios }) => ({ label: label(name), ...ratios }));
  const ratios = [
    ...labelled(libraries, (name) => name),
    ...labelled(apps, (name) => `program with ${name}`),
    ...labelled(programs, (name) => `program with ${name}`),
    ...labelled(services, (name) => `${name} service`),
    ...labelled([...pages, ...dataPages], (name) => `${name} page`),
  ];
  const from = (rows, render) => (rows.length ? render(rows) : 'Not measured.');
  const kinds = [
    { label: 'Apps in a browser, built by Vite', rows: pages },
    { label: 'The same, with `quick`', rows: sizeRows('pages', true) },
    { label: 'Apps that read and write JSON', rows: dataPages },
    { label: 'Web services', rows: services },
    { label: 'Programs, with their npm dependencies', rows: programs },
    { label: 'Libraries, with their whole API', rows: libraries, timed: rowsOf('time') },
  ];
  const blocks = {
    headline: from(ratios, () => headline(kinds)),
    'little-gain': from(ratios, littleGain),
    libraries: from(libraries, (rows) => sizeTables(rows, 'properties-rename')),
    apps: from(apps, (rows) => sizeTables(rows, 'properties-rename')),
    programs: from(programs, (rows) => `${sizeTables(rows, 'ADVANCED')}\n\n${buildTimes(rows, 'Usual')}`),
    services: from(services, (rows) => `${sizeTables(rows, 'ADVANCED')}\n\n${buildTimes(rows, 'Usual')}`),
    pages: from(pages, pageTables('pages')),
    'data-pages': from(dataPages, pageTables('data-pages')),
    time: from(rowsOf('time'), timeTables),
    speed: from(rowsOf('speed'), speedTable),
    scale: from(rowsOf('scale'), scaleTables),
    large: from(rowsOf('large'), largeTables),
    data: from(rowsOf('data'), (rows) => table(...dataTable(rows)) + machines(rows)),
    watch: from(rowsOf('watch'), watchTables),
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
