import path from 'node:path';
import type { Plugin } from 'rollup';
import { isFile } from '../project/paths.js';
import { findProbe, probeFor } from './name-probe.js';
import { pageScripts } from './page-scripts.js';
import type { Session } from './session.js';

/** The hooks for Rollup, and for the bundlers that share its interface. `root` gives the folder of the project. */
export function rollupHooks(session: Session, root: () => string): Partial<Plugin> {
  return {
    async buildStart({ input }) {
      const files = Object.values(input).map((file) => path.resolve(root(), file));
      const pages = files.filter((file) => file.endsWith('.html') && isFile(file));
      const scripts = await Promise.all(pages.map((page) => pageScripts(page, root())));
      session.start({ root: root(), inputs: [...files, ...scripts.flat()] });
      for (const file of session.inputFiles) this.addWatchFile(file);
      if (session.failure) throw session.failure;
      for (const text of session.warnings) this.warn(text);
    },
    resolveId(specifier, importer) {
      const id = importer && session.resolve(specifier, importer);
      if (!id) return null;
      return session.isEntry(id) || session.hasSideEffects(id) ? id : { id, moduleSideEffects: false };
    },
    load: (id) => session.load(id),
    async buildEnd(error) {
      if (error) return;
      for (const id of this.getModuleIds()) {
        const { importers = [], dynamicImporters = [] } = this.getModuleInfo(id) ?? {};
        for (const importer of [...importers, ...dynamicImporters]) session.checkImport(importer, id);
        await session.checkResolution(id, async (specifier) => {
          const resolved = await this.resolve(specifier, id, { skipSelf: false });
          return resolved?.external ? undefined : resolved?.id;
        });
      }
    },
    renderChunk: {
      order: 'pre',
      handler(code, _chunk, _options, { chunks }) {
        const probe = Object.keys(chunks).length > 1 && probeFor(code, session.spellings);
        return probe ? { code: code + probe, map: null } : null;
      },
    },
    generateBundle: {
      order: 'pre',
      handler(_options, bundle) {
        const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
        const probed = chunks.map((chunk) => {
          const probe = findProbe(chunk.code);
          if (probe) chunk.code = chunk.code.slice(0, probe.start) + chunk.code.slice(probe.end);
          return { fileName: chunk.fileName, imports: [...chunk.imports, ...chunk.dynamicImports], probe };
        });
        session.checkProbes(probed);
        for (const { code } of chunks) session.checkChunk(code);
      },
    },
  };
}
