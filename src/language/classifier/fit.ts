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
const EPOCHS = 18;
const RATE = 2;
/** Hiding features at random keeps the model from leaning on any single word. */
const DROPOUT = 0.5;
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
  errors[label] = (errors[label] ?? 0) - 1;
  const mistaken = [...errors.keys()].filter((c) => Math.abs(errors[c] ?? 0) >= NEGLIGIBLE);
  for (let f = 0; f < kept.length; f++) {
    const step = rate * (kept[f] ?? 0);
    const offset = offsets[f] ?? 0;
    if (step !== 0)
      for (const c of mistaken) weights[offset + c] = (weights[offset + c] ?? 0) - step * (errors[c] ?? 0);
  }
}

/** Trains by stochastic gradient descent. */
export function fit(examples: readonly Example[]): Model {
  const vocabulary = vocabularyOf(examples);
  const described = examples.map(({ text, intent }) => ({
    label: INTENT_NAMES.indexOf(intent),
    features: featuresOf(readSentence(normalise(text), {}, vocabulary).tokens).values,
  }));
  const uses = new Map<number, number>();
  for (const { features } of described) for (const hash of features.keys()) uses.set(hash, (uses.get(hash) ?? 0) + 1);
  // Features of a single line would triple the model's size.
  const hashes = Uint32Array.from([...uses].flatMap(([hash, count]) => (count > 1 ? hash : []))).sort();
  const offsetOf = new Map([...hashes].map((hash, row) => [hash, row * CLASSES]));
  const rows = described.map(({ label, features }) => {
    const kept = [...features].filter(([hash]) => offsetOf.has(hash));
    return {
      label,
      offsets: Int32Array.from(kept, ([hash]) => offsetOf.get(hash) ?? 0),
      values: Float32Array.from(kept, ([, value]) => value),
    };
  });

  const weights = new Float32Array(hashes.length * CLASSES);
  const random = seededRandom();
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    const shuffled = rows.map((row) => ({ row, place: random() })).sort((a, b) => a.place - b.place);
    for (const { row } of shuffled) learn(weights, row, RATE * (1 - epoch / EPOCHS), random);
  }
  const scale = Math.fround(weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0) / 127);
  return { hashes, weights: new Int8Array(weights.map((weight) => Math.round(weight / scale))), scale, vocabulary };
}
