import { existsSync, readFileSync } from 'node:fs';
import { packagePath } from '../../package-root.js';
import { once } from '../data-file.js';
import { INTENT_NAMES, type IntentName } from '../intent.js';
import type { Features } from './features.js';

/** Multinomial logistic regression, with its weights rounded to a byte each. */
export interface Model {
  /** Sorted. */
  hashes: Uint32Array;
  /** A row for each hash, a column for each intent. */
  weights: Int8Array;
  scale: number;
  /** Words seen in training, which are therefore not typos. */
  vocabulary: ReadonlySet<string>;
}

export interface Scored {
  name: IntentName;
  probability: number;
}

export const MODEL_PATH = packagePath('dist', 'language-model.bin');
const HEADER_BYTES = 8;
/** A cue is trusted beyond the few lines that show it in training. */
const CUE_BONUS = 0.5;

export function encodeModel({ hashes, weights, scale, vocabulary }: Model): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(hashes.length, 0);
  header.writeFloatLE(scale, 4);
  const words = Buffer.from([...vocabulary].join(' '));
  return Buffer.concat([header, new Uint8Array(hashes.buffer), new Uint8Array(weights.buffer), words]);
}

export function decodeModel(bytes: Buffer): Model {
  const rows = bytes.readUInt32LE(0);
  const weightsStart = HEADER_BYTES + 4 * rows;
  const size = rows * INTENT_NAMES.length;
  return {
    hashes: new Uint32Array(new Uint8Array(bytes.subarray(HEADER_BYTES, weightsStart)).buffer),
    weights: new Int8Array(bytes.buffer, bytes.byteOffset + weightsStart, size),
    scale: bytes.readFloatLE(4),
    vocabulary: new Set(bytes.toString('utf8', weightsStart + size).split(' ')),
  };
}

export const builtModel = once(() => {
  if (!existsSync(MODEL_PATH)) throw new Error(`${MODEL_PATH} is missing. Run "npm run build" to make it.`);
  return decodeModel(readFileSync(MODEL_PATH));
});

function rowOf(hashes: Uint32Array, hash: number): number | undefined {
  let low = 0;
  let high = hashes.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((hashes[middle] ?? 0) < hash) low = middle + 1;
    else high = middle;
  }
  return hashes[low] === hash ? low : undefined;
}

/** Turns scores into probabilities, in place. */
export function softmax(scores: Float64Array): void {
  const highest = scores.reduce((most, score) => Math.max(most, score));
  for (let i = 0; i < scores.length; i++) scores[i] = Math.exp((scores[i] ?? 0) - highest);
  const total = scores.reduce((sum, score) => sum + score);
  for (let i = 0; i < scores.length; i++) scores[i] = (scores[i] ?? 0) / total;
}

/** Every intent, likeliest first. */
export function classify({ hashes, weights, scale }: Model, { values, cued }: Features): Scored[] {
  const scores = Float64Array.from(INTENT_NAMES, (name) => CUE_BONUS * cued.filter((cue) => cue === name).length);
  for (const [hash, value] of values) {
    const row = rowOf(hashes, hash);
    if (row === undefined) continue;
    for (let i = 0; i < scores.length; i++) {
      scores[i] = (scores[i] ?? 0) + (weights[row * scores.length + i] ?? 0) * value * scale;
    }
  }
  softmax(scores);
  return INTENT_NAMES.map((name, i) => ({ name, probability: scores[i] ?? 0 })).sort(
    (a, b) => b.probability - a.probability,
  );
}
