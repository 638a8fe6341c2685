/** @fileoverview What ES modules do by themselves, and the one file that the compiler writes does not. */

/** @type {!Object<string, function()>} */
const deferred = {};

/**
 * Holds back the statements of a module until `import()` asks for it.
 * @param {string} id
 * @param {!Array<string>} needs the modules that must run first
 * @param {function()} body
 */
export function closurize$defer(id, needs, body) {
  deferred[id] = () => {
    deferred[id] = () => {};
    try {
      needs.forEach(closurize$run);
      body();
    } catch (error) {
      deferred[id] = () => {
        throw error;
      };
      throw error;
    }
  };
}

/** @param {string} id */
export function closurize$run(id) {
  deferred[id]();
}

/** @type {function()|undefined} */
let copyExports;

/** @param {function()} copy hands out the exported variables again */
export function closurize$watch(copy) {
  copyExports = copy;
}

/**
 * Follows each assignment to an exported variable.
 * @template T
 * @param {T=} result
 * @return {T}
 */
export function closurize$changed(result) {
  if (copyExports) copyExports();
  return result;
}
