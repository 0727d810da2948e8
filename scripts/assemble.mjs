// Turns the parser's one WebAssembly routine from text into its binary form.
import { readFileSync, writeFileSync } from 'node:fs';
import wabt from 'wabt';

const source = 'src/language/network/multiply.wat';
const { buffer } = (await wabt()).parseWat(source, readFileSync(source, 'utf8')).toBinary({});
writeFileSync('dist/multiply.wasm', buffer);
