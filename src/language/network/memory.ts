import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { packagePath } from '../../package-root.js';

/** Node has WebAssembly, but its types come only with those of a browser. */
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { multiply(...addressesAndSizes: number[]): void } };
};

const PAGE = 65_536;
const LONGEST_VECTOR = 2048;
const VECTOR_BYTES = 4 * LONGEST_VECTOR;

/** A file, in memory that multiply.wat can read. Before it lie one vector for input and one for output. */
export class Memory {
  readonly file: Buffer;
  private readonly input: Float32Array;
  private readonly output: Float32Array;
  private readonly routine: (...addressesAndSizes: number[]) => void;

  constructor(path: string) {
    const descriptor = openSync(path, 'r');
    const { size } = fstatSync(descriptor);
    const memory = new WebAssembly.Memory({ initial: Math.ceil((2 * VECTOR_BYTES + size) / PAGE) });
    this.input = new Float32Array(memory.buffer, 0, LONGEST_VECTOR);
    this.output = new Float32Array(memory.buffer, VECTOR_BYTES, LONGEST_VECTOR);
    this.file = Buffer.from(memory.buffer, 2 * VECTOR_BYTES, size);
    readSync(descriptor, this.file);
    closeSync(descriptor);
    const module = new WebAssembly.Module(readFileSync(packagePath('dist', 'multiply.wasm')));
    this.routine = new WebAssembly.Instance(module, { model: { memory } }).exports.multiply;
  }

  /** `bytes` must lie in the file. Any of `input` past `columns` is not used. */
  multiply(bytes: Int8Array, columns: number, input: Float32Array): Float32Array {
    const rows = bytes.length / columns;
    this.input.set(input);
    this.routine(bytes.byteOffset, rows, columns, this.input.byteOffset, this.output.byteOffset);
    return this.output.slice(0, rows);
  }
}
