/**
 * @fileoverview The few functions of Closure Library that annotations rely on.
 * @provideGoog
 */

/** @const */
var goog = {};

/**
 * @param {string} path
 * @param {*} value
 */
goog.exportSymbol = function(path, value) {
  const names = path.split('.');
  const last = names.pop();
  let owner = /** @type {?} */ (globalThis);
  for (const name of names) owner = owner[name] || (owner[name] = {});
  owner[last] = value;
};

/**
 * @param {?} owner
 * @param {string} name
 * @param {*} value
 */
goog.exportProperty = function(owner, name, value) {
  owner[name] = value;
};

/**
 * @template T
 * @param {string} name
 * @param {T} value
 * @return {T}
 */
goog.define = function(name, value) {
  return value;
};

/** @param {string} id */
goog.declareModuleId = function(id) {};

/**
 * @param {string} id
 * @return {?}
 */
goog.requireType = function(id) {};

/** @param {string} name */
goog.provide = function(name) {};

/** @param {string} name */
goog.module = function(name) {};

goog.module.declareLegacyNamespace = function() {};

/**
 * @param {string} name
 * @return {?}
 */
goog.module.get = function(name) {};

/**
 * @param {string} name
 * @return {?}
 */
goog.require = function(name) {};
