// For each kind of cause: `explain` points at the place, and the edit that its remedy names frees the member.
import { expect } from 'chai';
import { explain, names } from '../dist/index.js';
import { packageOf } from './support/built.js';

/** By the member's name: the text at the cause, a part of the remedy, a library, and the edit. */
const CASES = {
  spareSeats: [
    'JSON.stringify(value)',
    'hand over a copy',
    `const write = (value: unknown) => JSON.stringify(value);
     const bus = { routeNumber: 7, spareSeats: 3 };
     const pass = (value: object) => write(value);
     export const describeBus = () => pass(bus) + bus.spareSeats;`,
    ['pass(bus)', 'pass({ routeNumber: bus.routeNumber })'],
  ],
  timesOpened: [
    'JSON.parse(text)',
    'a type of its own',
    `interface Tab { tabTitle: string; timesOpened?: number }
     export function load(text: string) { const tab: Tab = JSON.parse(text); tab.timesOpened = 1; return tab.tabTitle + tab.timesOpened; }`,
    ['JSON.parse(text);', '{ tabTitle: (JSON.parse(text) as { tabTitle: string }).tabTitle };'],
  ],
  lookupTotal: [
    'totals[word',
    'give the key a type that lists its values',
    `const totals = { smallWords: 0, longWords: 0, lookupTotal: 0 };
     export const count = (word: string) => ++totals.lookupTotal + totals[word as 'smallWords'];`,
    ['word: string', "word: 'smallWords' | 'longWords'"],
  ],
  tokensLeft: [
    'Object.keys(bucket)',
    'list a copy',
    `const bucket = { bucketSize: 2, tokensLeft: 1 };
     export const settings = () => Object.keys(bucket).join() + bucket.tokensLeft;`,
    ['keys(bucket)', 'keys({ bucketSize: bucket.bucketSize })'],
  ],
  innerTicks: [
    'inspectClock',
    'declare a type that lists',
    `class Clock { innerTicks = 0; hourOfDay = 1; }
     export function inspectClock(): unknown { const clock = new Clock(); clock.innerTicks++; return clock; }`,
    ['unknown', '{ hourOfDay: number }'],
  ],
  turnsTaken: [
    '.turnsTaken',
    'a type that has the member',
    `class Game { turnsTaken = 0; }
     const advance = (game: any) => ++game.turnsTaken;
     export const play = (): number => advance(new Game());`,
    ['game: any', 'game: Game'],
  ],
  lineWidth: [
    'lineWidth',
    'make it private',
    `class Pen { lineWidth = 1; draw() { return this.lineWidth++; } }
     export const stroke = (): number => new Pen().draw();`,
    ['{ lineWidth', '{ private lineWidth'],
  ],
};

describe('explain', () => {
  const optionsFor = (sourceOf) => {
    const files = Object.fromEntries(Object.entries(CASES).map(([name, each]) => [`${name}.ts`, sourceOf(each)]));
    const tsconfig = { compilerOptions: { strict: true, target: 'es2022', types: [] } };
    return { cwd: packageOf({ ...files, 'tsconfig.json': tsconfig }), entries: Object.keys(files) };
  };
  let [options, freed] = [];
  before(async () => {
    options = optionsFor(([, , source]) => source);
    freed = (await names(optionsFor(([, , source, edit]) => source.replace(...edit)))).rename;
  });

  for (const [name, [place, remedy]] of Object.entries(CASES)) {
    it(`leads from ${place} to an edit that frees ${name}`, async () => {
      const [property] = (await explain(name, options)).properties;
      expect(property.verdict).to.equal('kept');
      expect(property.chain[0].span.lineText).to.include(place);
      expect(property.remedy).to.include(remedy);
      expect(freed).to.include(name);
    });
  }

  it('shows the steps from a sink to the member', async () => {
    const [{ chain }] = (await explain('spareSeats', options)).properties;
    expect(chain.map(({ span }) => span.line)).to.deep.equal([1, 3, 4, 2]);
  });
});
