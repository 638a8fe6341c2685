// The classes and namespaces that have a model. All else is unknown code.
import { ARRAY } from './arrays.js';
import { NUMERIC_CLASSES } from './binary.js';
import { ITERATOR, mapClass, REGISTRY, setClass, WEAK_REF } from './collections.js';
import { FORMAT_CLASSES } from './formats.js';
import { FUNCTION } from './functions.js';
import { PLATFORM_OBJECTS } from './globals.js';
import type { ClassModel } from './model.js';
import { BIG_INT, BOOLEAN, MATH, NUMBER } from './numbers.js';
import { PROMISE } from './promises.js';
import { OBJECT, REFLECT } from './reflection.js';
import { CONSOLE, JSON_MODEL } from './serialisers.js';
import { REGEXP, STRING, SYMBOL } from './strings.js';

/** By the whole path from the global object. */
export const MODELLED = new Map<string, ClassModel>(
  Object.entries({
    Object: OBJECT,
    Reflect: REFLECT,
    Function: FUNCTION,
    Array: ARRAY,
    String: STRING,
    RegExp: REGEXP,
    Symbol: SYMBOL,
    Number: NUMBER,
    Boolean: BOOLEAN,
    BigInt: BIG_INT,
    Math: MATH,
    Map: mapClass('Map'),
    WeakMap: mapClass('WeakMap'),
    Set: setClass('Set'),
    WeakSet: setClass('WeakSet'),
    WeakRef: WEAK_REF,
    FinalizationRegistry: REGISTRY,
    Iterator: ITERATOR,
    Promise: PROMISE,
    JSON: JSON_MODEL,
    console: CONSOLE,
    ...NUMERIC_CLASSES,
    ...FORMAT_CLASSES,
    ...PLATFORM_OBJECTS,
  }),
);
