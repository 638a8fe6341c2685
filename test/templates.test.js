import path from 'node:path';
import { expect } from 'chai';
import { templateNames } from '../dist/names/templates.js';
import { load, makeFolder, tsconfig } from './support/folder.js';

function found(files, options) {
  return templateNames(
    load(makeFolder({ 'tsconfig.json': tsconfig(), 'src/index.ts': 'export {};', ...files }), options),
  );
}

/** In these templates, names that a binding uses start with `yes`, and others with `no`. */
const marked = (names) => [...new Set(names.filter((name) => /^(yes|no)[A-Z]/.test(name)))].sort();
const wanted = (text) => marked(text.match(/\byes\w+/g));

describe('template names', () => {
  const cases = {
    Knockout: `<body data-bind="with: yesRoot"><p class="noClass" title="noTitle">noText</p>
      <select data-bind="options: yesList, optionsText: 'yesLabel', enable: yesA() &amp;&amp; $parent.yesB"></select>
      <!-- ko foreach: yesRows --><!-- /ko --><!-- noComment --><my-tag params="yesParam: 1"></my-tag>
      <script type="text/html"><b data-bind=yesUnquoted></b></script><script>noScript("{{ noBraces }}")</script>`,
    Angular: `<app-row *ngFor="let row of yesRows; trackBy: yesTrack" [yesInput]="yesValue" (yesOutput)="yesHandle($event)"
      [(ngModel)]="yesModel" yesStatic="noValue" title="noPlain {{ yesInTitle | async }}"></app-row>
      @if (yesShown && yesLow <yesHigh) { <b>noText</b> } @let sum = yesTerm + 1; {yesCount, plural, other {noWords}}`,
    Vue: `<template><tr v-for="row in yesRows" :key="row.yesId" @click.stop="yesPick(row)" ref="yesRef">
      <template #cell="{ yesSlot }">{{ yesLeft <yesRight }}</template></tr></template><style>a { noStyle: 1 }</style>`,
    'tags out of place': `<div><td data-bind="text: yesCell"></td></div><select><b :x="yesInSelect"></b></select>`,
    'long text': `${'word '.repeat(40_000)}{{ yesLate }}${'<div>'.repeat(20_000)}{{ yesDeep }}`,
  };
  for (const [title, html] of Object.entries(cases)) {
    it(`are found in ${title}`, () => {
      const names = found({ 'views/page.html': html }, { templates: ['views/**/*.html'] }).map(({ name }) => name);
      expect(marked(names)).to.eql(wanted(html));
    });
  }

  it('are found in templates that the sources hold or name', () => {
    const files = {
      'src/markup.ts': 'export const MARKUP = "<b>{{ yesImported }}</b>";',
      'src/card.html': '<b [title]="yesFromUrl"></b>',
      'src/index.ts': `import { MARKUP } from './markup';
        declare const Component: (options: object) => (target: unknown, context: unknown) => void;
        @Component({ selector: 'noSelector', template: \`<b (click)="yesClick()">\${MARKUP}</b>\` + '{{ yesJoined }}' })
        export class Inline {}
        @Component({ templateUrl: './card.html', host: { '(focus)': 'yesHost()' } })
        export class Card {}
        export const row = '<i data-bind="text: yesLoose"></i>', other = '{{ noTemplate }}';`,
    };
    expect(marked(found(files).map(({ name }) => name))).to.eql(wanted(Object.values(files).join()));
  });

  it('come with their position, in any encoding', () => {
    const html = Buffer.from('\uFEFF<p>é</p>\r\n<my-box item-count="1" data-bind="text: größe"></my-box>', 'utf16le');
    const names = found(
      { 'a (1).html': html, 'skipped.htm': '{{ skipped }}' },
      { templates: ['a (1).html', '*.htm*', '!*.htm'] },
    );
    const { file, line, column } = names.find(({ name }) => name === 'größe').span;
    expect([path.basename(file), line, column]).to.eql(['a (1).html', 2, 41]);
    expect(names.map(({ name }) => name))
      .to.include('itemCount')
      .and.not.include('skipped');
  });
});
