const BARS = { raw: '#1f5fa8', gzip: '#e08a1e' };
const [LEFT, UNIT, ROW, TOP] = [170, 440, 30, 44];

/** Bars for our size as a share of the best minifier's. `rows` have a `label`, and a ratio for each bar. */
export function drawChart(rows) {
  const longest = Math.max(1, ...rows.flatMap((row) => Object.keys(BARS).map((measure) => row[measure])));
  const [width, height] = [Math.ceil(LEFT + UNIT * longest) + 60, TOP + ROW * rows.length + 10];
  const text = (x, y, content, anchor = 'start') => `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;
  const bar = (x, y, length, fill) => `<rect x="${x}" y="${y}" width="${length}" height="11" fill="${fill}"/>`;
  const legend = Object.entries(BARS).flatMap(([measure, fill], at) => [
    bar(LEFT + at * 70, 14, 11, fill),
    text(LEFT + at * 70 + 16, 24, measure),
  ]);
  const bars = rows.flatMap((row, at) => [
    text(LEFT - 8, TOP + at * ROW + 16, row.label, 'end'),
    ...Object.entries(BARS).flatMap(([measure, fill], lane) => {
      const [y, length] = [TOP + at * ROW + lane * 12, Math.round(row[measure] * UNIT)];
      return [bar(LEFT, y, length, fill), text(LEFT + length + 4, y + 10, row[measure].toFixed(2))];
    }),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="11">`,
    `<title>Size of closurize's output, as a share of the best minifier's</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    `<path d="M${LEFT + UNIT} 30V${height - 6}" stroke="#999" stroke-dasharray="3"/>`,
    text(LEFT + UNIT, 24, 'best minifier', 'middle'),
    ...legend,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
