// Runs the command, and at its end saves all that V8 has compiled of it.
const { mkdirSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { script, compiledFile } = require('../dist/adapters/cli/launch.cjs');

mkdirSync(path.dirname(compiledFile), { recursive: true });
process.on('exit', () => writeFileSync(compiledFile, script.createCachedData()));
