// Makes the script that adapters/cli/launch.cts runs, and its compiled form.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { build } from 'esbuild';

const FOLDER = 'dist/adapters/cli';
// Making one reads megabytes of Unicode tables, and the libraries that measure text each do so as they load.
const LAZY_SEGMENTER =
  'class LazySegmenter { #real; segment(text) { return (this.#real ??= new Intl.Segmenter()).segment(text); } }';
// As it loads, string-width compiles a pattern of every emoji, which plain text has no use for.
const LAZY_WIDTH = `export default (text, options) =>
  /^[ -~À-ÿ…●◆]*$/.test(text) ? text.length : require('string-width').default(text, options);`;
const lazyWidth = {
  name: 'lazy-width',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^string-width$/, namespace: 'file' }, () => ({ path: 'width', namespace: 'lazy' }));
    onLoad({ filter: /./, namespace: 'lazy' }, () => ({ contents: LAZY_WIDTH, resolveDir: '.' }));
  },
};
const REHEARSAL = [
  'undo my last two commits but keep them on a branch',
  'yes',
  'undo that',
  'yes',
  'change the message of HEAD~1 to "Rehearse"',
  'yes',
  'rebase onto login',
  'status',
];

const { outputFiles } = await build({
  entryPoints: [`${FOLDER}/main.js`],
  bundle: true,
  write: false,
  platform: 'node',
  format: 'cjs',
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  external: ['@octokit/*', '../server/*'],
  plugins: [lazyWidth],
  define: { 'import.meta.url': 'scriptUrl', 'Intl.Segmenter': 'LazySegmenter' },
});
const code = outputFiles[0].text
  .replace(/^#!.*/, '')
  // A script of this kind cannot import for itself.
  .replaceAll('import("', 'importModule("')
  .replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
rmSync(`${FOLDER}/bundle.js.cache`, { force: true });
writeFileSync(`${FOLDER}/bundle.js`, `(function (require, importModule, scriptUrl) {${LAZY_SEGMENTER}\n${code}\n})`);
chmodSync(`${FOLDER}/launch.cjs`, 0o755);

// V8 compiles a function when it is first called, so the compiled form is saved after a conversation in the demo.
// Should that fail, as it does without git, there is only less of it to save.
const scratch = mkdtempSync(path.join(tmpdir(), 'mulligan-build-'));
const rehearsal = path.join(scratch, 'rehearsal.cjs');
writeFileSync(
  rehearsal,
  `const { script, compiledFile } = require(${JSON.stringify(path.resolve(FOLDER, 'launch.cjs'))});
  process.on('exit', () => require('node:fs').writeFileSync(compiledFile, script.createCachedData()));`,
);
spawnSync(process.execPath, [rehearsal, 'demo'], {
  input: REHEARSAL.join('\n'),
  env: { PATH: process.env.PATH, HOME: scratch, TMPDIR: scratch, TEMP: scratch, GIT_CONFIG_NOSYSTEM: '1' },
  timeout: 60_000,
});
rmSync(scratch, { recursive: true, force: true });
