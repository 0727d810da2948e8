// Runs the command, and at its end saves all that V8 has compiled of it.
const { writeFileSync } = require('node:fs');
const { script, compiledFile } = require('../dist/adapters/cli/launch.cjs');

process.on('exit', () => writeFileSync(compiledFile, script.createCachedData()));
