/** @fileoverview Lets the modules run without compiling. The compiler reads these names as those of base.js. */

export const exportSymbol = (name, value) => {
  globalThis[name] = value;
};
export const define = (name, value) => value;
export const declareModuleId = (id) => {};
export const requireType = (id) => {};
export const require = (name) => {};
