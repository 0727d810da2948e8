#!/usr/bin/env node
// The command's entry. Loading some 400 modules takes longer than a preview does, so the build joins them into one
// CommonJS file. This runs it as `require` would, but from V8's compiled form of it, which the build also saves.
import buffer = require('node:buffer');
import fs = require('node:fs');
import Module = require('node:module');
import path = require('node:path');
import vm = require('node:vm');

const filename = path.join(__dirname, 'bundle.cjs');
// Any other Node does without, and is only a little slower. V8's own check is too lax: Node 20.12 crashes on 20.20's.
const compiledFile = path.join(__dirname, 'compiled', `${process.version}-${process.platform}-${process.arch}.bin`);

// For a megabyte of text, this is quicker than reading it as 'utf8'.
const source = buffer.transcode(fs.readFileSync(filename), 'utf8', 'utf16le').toString('utf16le');
const cachedData = fs.existsSync(compiledFile) ? fs.readFileSync(compiledFile) : undefined;
const script = new vm.Script(Module.wrap(source), { filename, cachedData });
const bundle = { exports: {} };
script.runInThisContext()(bundle.exports, require, bundle, filename, __dirname);

// For the build, which saves the compiled form.
export = { script, compiledFile };
