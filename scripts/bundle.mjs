// Makes the two CommonJS files that keep the command's start short.
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const COMMON = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  // A library's ES modules let esbuild leave out what is not used.
  mainFields: ['module', 'main'],
  minify: true,
  logLevel: 'warning',
};

// V8 checks only the length of the source, so it could take an old compiled form for the new bundle's.
rmSync('dist/adapters/cli/compiled', { recursive: true, force: true });

await Promise.all([
  // What adapters/cli/launch.cts runs. A module behind an import() is in it too, but runs only once it is asked for.
  build({
    ...COMMON,
    entryPoints: ['dist/adapters/cli/main.js'],
    outfile: 'dist/adapters/cli/bundle.cjs',
    external: ['./unbundled.cjs'],
    // Code that runs from a compiled form has no import(), so esbuild writes `require` for it.
    supported: { 'dynamic-import': false },
    inject: ['scripts/import-meta-url.mjs'],
  }),
  // What src/text/columns.ts loads for text that is not plain.
  build({ ...COMMON, entryPoints: ['dist/src/text/unicode-columns.js'], outfile: 'dist/src/text/unicode-columns.cjs' }),
]);

chmodSync('dist/adapters/cli/launch.cjs', 0o755);
