// `Intl` and the platform's text codecs. They read options and primitives, hold nothing of ours, and give plain data.
import { vagueKey } from '../keys.js';
import { forEachObject, read } from '../properties.js';
import { iterate } from '../protocols.js';
import { instanceOf } from './binary.js';
import { describeLibrary } from './description.js';
import { alike, type ClassModel, type Model, type ModelledCall } from './model.js';
import { plainData } from './serialisers.js';

const OPTION = vagueKey('computed', (name) => describeLibrary().platform.has(name));

/** Each argument is a primitive, a list of them, or options. Those may be inherited, or newer than the description. */
function readArguments(call: ModelledCall): void {
  const { heap } = call;
  const reason = call.reason('its object is read as options here');
  for (const values of call.from(0)) {
    call.asText(values, iterate(heap, values), read(heap, values, OPTION, reason));
    forEachObject(values, (object) =>
      object.forEachOwn(
        'enumerable',
        ({ key }) => key.kind === 'name' && call.asText(read(heap, object.cell, key, reason)),
      ),
    );
  }
}

const giving =
  (results: Model): Model =>
  (call) => (readArguments(call), results(call));

const formatText = giving((call) => call.anyString);
const compareText = giving((call) => call.number);
const formatData = giving((call) => plainData(call, 'it is used on data that the platform gives here'));

const FORMATTER = {
  ...alike('format formatRange select', formatText),
  ...alike('formatToParts resolvedOptions', formatData),
  compare: compareText,
};

function withOptions(kind: string, members: ClassModel['members']): [string, ClassModel] {
  const construct = giving((call) => instanceOf(call.heap, kind));
  return [kind, { call: construct, construct, members }];
}

const FORMATTERS = ['DateTimeFormat', 'NumberFormat', 'RelativeTimeFormat', 'ListFormat', 'PluralRules', 'Collator'];

export const FORMAT_CLASSES: Readonly<Record<string, ClassModel>> = Object.fromEntries([
  ['Intl', {}],
  ...FORMATTERS.map((name) => withOptions(`Intl.${name}`, FORMATTER)),
  withOptions('TextDecoder', { decode: formatText }),
  withOptions('TextEncoder', { encode: giving((call) => instanceOf(call.heap, 'Uint8Array')), encodeInto: formatData }),
]);
