// Reads data/parser.bin, which training/weights.py writes.
import { packagePath } from '../../package-root.js';
import { once } from '../data-file.js';
import type { StepName } from '../labels/labels.js';
import { Matrix } from './matrix.js';
import { Memory } from './memory.js';

type MatrixName =
  | ('spellings' | 'marks' | 'votes' | 'subjects' | 'edges' | 'step' | 'names' | 'for_subject' | 'for_label')
  | ('choices' | 'labels' | `${'forward' | 'backward'}${0 | 1}`);

/** What each output stands for. The first label and the first value of a choice are empty, and mean none. */
export interface Header {
  steps: StepName[];
  labels: string[];
  marks: string[];
  choices: [key: string, values: string[]][];
  /** What to multiply each kind of score by, so that its probabilities fit lines that were not trained on. */
  calibration: Record<'names' | 'votes' | 'labels' | 'choices' | 'starts', number>;
  matrices: [name: MatrixName, rows: number, columns: number, hasBias: boolean][];
}

export interface Weights {
  header: Header;
  /** Sorted. A feature's place here is its row in the matrix of the same name. */
  hashes: Record<'spellings' | 'votes', Uint32Array>;
  matrices: Record<MatrixName, Matrix>;
}

function readWeights(file: string): Weights {
  const memory = new Memory(file);
  const stored = memory.file;
  const { buffer, byteOffset } = stored;
  const headerEnd = 4 + stored.readUInt32LE(0);
  const header: Header = JSON.parse(stored.toString('utf8', 4, headerEnd));
  let end = byteOffset + headerEnd;
  const next = (bytes: number): number => {
    end += bytes;
    return end - bytes;
  };
  const hashesOf = (table: MatrixName): Uint32Array => {
    const rows = header.matrices.find(([name]) => name === table)?.[1] ?? 0;
    return new Uint32Array(buffer, next(4 * rows), rows);
  };
  const hashes = { spellings: hashesOf('spellings'), votes: hashesOf('votes') };
  const matrices = header.matrices.map(([name, rows, columns, hasBias]) => {
    const scales = new Float32Array(buffer, next(4 * rows), rows);
    const bias = hasBias ? new Float32Array(buffer, next(4 * rows), rows) : undefined;
    return [
      name,
      new Matrix(memory, columns, scales, bias, new Int8Array(buffer, next(rows * columns), rows * columns)),
    ];
  });
  return { header, hashes, matrices: Object.fromEntries(matrices) };
}

export const trainedWeights = once(() => readWeights(packagePath('data', 'parser.bin')));

/** The row of a hash, or 0 for one that training never saw. */
export function rowOf(hashes: Uint32Array, hash: number): number {
  let [low, high] = [0, hashes.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((hashes[middle] as number) < hash) low = middle + 1;
    else high = middle;
  }
  return hashes[low] === hash ? low : 0;
}
