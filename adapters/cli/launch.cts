#!/usr/bin/env node
// The command's entry. Loading some 400 modules takes longer than a preview does, so the build joins them into one
// CommonJS file. This runs it as `require` would, but from V8's compiled form of it, which the build also saves.
// Another version of Node ignores that form, and is only a little slower.
import buffer = require('node:buffer');
import fs = require('node:fs');
import Module = require('node:module');
import path = require('node:path');
import vm = require('node:vm');

const filename = path.join(__dirname, 'bundle.cjs');
const compiledFile = `${filename}.cache`;

// For a megabyte of text, this is quicker than reading it as 'utf8'.
const source = buffer.transcode(fs.readFileSync(filename), 'utf8', 'utf16le').toString('utf16le');
const cachedData = fs.existsSync(compiledFile) ? fs.readFileSync(compiledFile) : undefined;
const script = new vm.Script(Module.wrap(source), { filename, cachedData });
const bundle = { exports: {} };
script.runInThisContext()(bundle.exports, require, bundle, filename, __dirname);

// For the build, which saves the compiled form.
export = { script, compiledFile };
