import { dataLines } from '../data-file.js';
import { INTENT_NAMES } from '../intent.js';
import { readSentence } from '../reading/entities.js';
import { normalise } from '../reading/normalise.js';
import { tokenise } from '../reading/tokenise.js';
import { type Example, seededRandom } from './examples.js';
import { featuresOf } from './features.js';
import { type Model, softmax } from './model.js';

interface Row {
  label: number;
  /** Where each feature's weights start. */
  offsets: Int32Array;
  values: Float32Array;
}

const CLASSES = INTENT_NAMES.length;
const EPOCHS = 16;
const RATE = 2;
/** Hiding features at random keeps the model from leaning on any single word. */
const DROPOUT = 0.35;
const NEGLIGIBLE = 0.002;

/** A word seen only once may be one of the data's deliberate typos. */
function vocabularyOf(examples: readonly Example[]): Set<string> {
  const seen = new Set<string>();
  const repeated = new Set(dataLines('not-typos.txt').flatMap((line) => line.split(' ')));
  for (const { word } of examples.flatMap(({ text }) => tokenise(text))) {
    if (/^[a-z]+$/.test(word)) (seen.has(word) ? repeated : seen).add(word);
  }
  return repeated;
}

function learn(weights: Float32Array, { label, offsets, values }: Row, rate: number, random: () => number): void {
  const kept = values.map((value) => (random() < DROPOUT ? 0 : value / (1 - DROPOUT)));
  const errors = new Float64Array(CLASSES);
  for (let f = 0; f < kept.length; f++) {
    const value = kept[f] ?? 0;
    const offset = offsets[f] ?? 0;
    if (value === 0) continue;
    for (let c = 0; c < CLASSES; c++) errors[c] = (errors[c] ?? 0) + (weights[offset + c] ?? 0) * value;
  }
  softmax(errors);
  for (let c = 0; c < CLASSES; c++) {
    const error = (errors[c] ?? 0) - (c === label ? 1 : 0);
    if (Math.abs(error) < NEGLIGIBLE) continue;
    for (let f = 0; f < kept.length; f++) {
      const index = (offsets[f] ?? 0) + c;
      weights[index] = (weights[index] ?? 0) - rate * error * (kept[f] ?? 0);
    }
  }
}

/** Trains by stochastic gradient descent. */
export function fit(examples: readonly Example[]): Model {
  const vocabulary = vocabularyOf(examples);
  const described = examples.map(({ text, intent }) => ({
    label: INTENT_NAMES.indexOf(intent),
    features: featuresOf(readSentence(normalise(text), {}, vocabulary).tokens).values,
  }));
  const hashes = Uint32Array.from(new Set(described.flatMap(({ features }) => [...features.keys()]))).sort();
  const offsetOf = new Map([...hashes].map((hash, row) => [hash, row * CLASSES]));
  const rows = described.map(({ label, features }) => ({
    label,
    offsets: Int32Array.from([...features.keys()].map((hash) => offsetOf.get(hash) ?? 0)),
    values: Float32Array.from([...features.values()]),
  }));

  const weights = new Float32Array(hashes.length * CLASSES);
  const random = seededRandom();
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    const shuffled = rows.map((row) => ({ row, place: random() })).sort((a, b) => a.place - b.place);
    for (const { row } of shuffled) learn(weights, row, RATE * (1 - epoch / EPOCHS), random);
  }
  const scale = Math.fround(weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0) / 127);
  return { hashes, weights: new Int8Array(weights.map((weight) => Math.round(weight / scale))), scale, vocabulary };
}
