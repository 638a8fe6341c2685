// Node takes longer to find and link two hundred small modules than to run them, so the command gets them joined.
// The folder is as deep as those of the modules, whose paths from `import.meta.url` then still hold.
import path from 'node:path';

export default {
  input: { closurize: 'dist/cli/bin.js' },
  external: (id) => !id.startsWith('.') && !path.isAbsolute(id),
  treeshake: false,
  output: { dir: 'dist/bin', chunkFileNames: '[name].js', hoistTransitiveImports: false },
  onwarn(warning, warn) {
    if (warning.code !== 'CIRCULAR_DEPENDENCY') warn(warning);
  },
};
