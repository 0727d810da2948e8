import type { Memory } from './memory.js';

/** Weights of one byte each. A row's real values are its bytes times its scale. */
export class Matrix {
  constructor(
    private readonly memory: Memory,
    readonly columns: number,
    private readonly scales: Float32Array,
    private readonly bias: Float32Array | undefined,
    private readonly bytes: Int8Array,
  ) {}

  /** Adds a row, times `weight`, to `sum`. */
  addRow(row: number, sum: Float32Array, weight = 1): void {
    const { columns, bytes } = this;
    const scale = (this.scales[row] as number) * weight;
    for (let i = 0; i < columns; i++) sum[i] = (sum[i] as number) + (bytes[row * columns + i] as number) * scale;
  }

  /** The same, where each byte holds two weights from -8 to 7: the first in its low half. */
  addPackedRow(row: number, sum: Float32Array, weight: number): void {
    const { columns, bytes } = this;
    const scale = (this.scales[row] as number) * weight;
    for (let i = 0; i < sum.length; i++) {
      const byte = bytes[row * columns + (i >> 1)] as number;
      sum[i] = (sum[i] as number) + (i % 2 === 0 ? (byte << 28) >> 28 : byte >> 4) * scale;
    }
  }

  times(input: Float32Array): Float32Array {
    const { scales, bias } = this;
    const output = this.memory.multiply(this.bytes, this.columns, input);
    for (let row = 0; row < output.length; row++)
      output[row] = (output[row] as number) * (scales[row] as number) + (bias?.[row] ?? 0);
    return output;
  }
}

export const sigmoid = (score: number): number => 1 / (1 + Math.exp(-score));
export const relu = (values: Float32Array): Float32Array => values.map((value) => Math.max(0, value));
export const sum = (a: Float32Array, b: Float32Array): Float32Array => a.map((value, i) => value + (b[i] as number));

export function joined(a: Float32Array, b: Float32Array): Float32Array {
  const both = new Float32Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}

/** Scores as probabilities, after they are multiplied by `factor`. */
export function softmax(scores: ArrayLike<number>, factor: number): number[] {
  const list = Array.from(scores);
  const highest = Math.max(...list);
  const weights = list.map((score) => Math.exp((score - highest) * factor));
  const total = weights.reduce((all, weight) => all + weight);
  return weights.map((weight) => weight / total);
}
