// What `explain` says of each kind of sink and source, with the edit that frees the names behind it.
import type ts from 'typescript';
import { spanOfName } from '../../surface/positions.js';
import type { Cause } from '../verdict.js';
import type { Trail } from './graph.js';

const COPY_OUT = 'hand over a copy that has only the members which the other side needs';
const COPY_IN = 'give the value a type of its own that lists only what arrives, and copy from that';
const USE_MAP = 'use a Map, or an object that has no other use, or give the key a type that lists its values';

const CAUSES = {
  serialised: ['boundary', 'its object is serialised or printed here', COPY_OUT],
  handedOver: ['boundary', 'its object is handed to PARTY here', COPY_OUT],
  exchanged: [
    'boundary',
    'PARTY takes or gives a value here, under a type that lists no members',
    `${COPY_OUT}; or ${COPY_IN}`,
  ],
  arrives: ['boundary', 'its object can come from PARTY here', COPY_IN],
  consumer: [
    'boundary',
    'consumers get or give a value here, under a type that lists no members',
    'declare a type that lists what they may use, or make the member private',
  ],
  thrown: ['boundary', 'its object is thrown or caught here', 'make the member private'],
  extends: [
    'foreign',
    'its class extends one of PARTY, which may use any member',
    'keep the state in a #private member, or in an object that one holds',
  ],
  adopted: [
    'boundary',
    'a constructor of its class returns another object here',
    'use a function that makes the object',
  ],
  decorated: ['data', 'its class is decorated here', 'move the member to a class without decorators'],
  jsx: ['boundary', 'its object is passed through JSX here', COPY_OUT],
  listed: [
    'data',
    "its object's keys are listed here",
    'list a copy that has only the members which are meant, or use a Map',
  ],
  indexed: ['data', 'its object is used here with a key that can be any string', USE_MAP],
  dictionary: ['data', 'its object passes for a dictionary here, or for a type with an index signature', USE_MAP],
  overwritten: ['data', 'members with any name are copied onto its object here', 'assign each member by name'],
  disguised: [
    'boundary',
    'its object is cast to a primitive type here',
    'keep the objects in a Map, and hand out their keys',
  ],
  unknownForm: ['boundary', 'no type tells what this value is', 'give it a type'],
  named: ['data', 'the `name` of its function is read here', 'write the name as a string'],
  untyped: [
    'data',
    'it is used here on a value whose type does not declare it',
    'give the value a type that has the member',
  ],
  quoted: [
    'data',
    'a string spells it here',
    'use the member only after a dot, or give it a name that no string holds',
  ],
  exported: ['data', 'an export or an enum member has this name', 'give the member another name'],
  declared: ['foreign', 'PARTY declares a member of this name', 'give the member another name, or make it private'],
  protocol: [
    'foreign',
    'the language or the platform can look for this name on any object',
    'give the member another name',
  ],
  public: ['public', 'the public declarations have a member of this name', undefined],
} satisfies Record<string, [Cause['rule'], string, string | undefined]>;

export function causeAt(kind: keyof typeof CAUSES, node: ts.Node | undefined, party = ''): Trail {
  const [rule, text, remedy] = CAUSES[kind];
  const cause: Cause = {
    rule,
    text: text.replace('PARTY', () => party),
    remedy,
    span: node && (() => spanOfName(node)),
  };
  return { cause };
}

/** For the marks that only connect holders, and keep no name. */
export const SILENT = causeAt('unknownForm', undefined);
