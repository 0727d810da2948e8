// The model's arithmetic: two bidirectional LSTM layers over the positions, then scores for each step and each token.
// training/network.py does the same, and a test holds the two together.
import { setImmediate } from 'node:timers/promises';
import { hashOf, type Position, spellingOf } from './features.js';
import { joined, type Matrix, relu, sigmoid, sum } from './matrix.js';
import { rowOf, type Weights } from './weights.js';

/** A long message lets a server's other requests run this often. */
const POSITIONS_BETWEEN_PAUSES = 64;

async function mapWithPauses<From, To>(items: readonly From[], change: (item: From) => To): Promise<To[]> {
  const changed: To[] = [];
  for (const item of items) {
    if ((changed.length + 1) % POSITIONS_BETWEEN_PAUSES === 0) await setImmediate();
    changed.push(change(item));
  }
  return changed;
}

const rowsOf = (hashes: Uint32Array, features: readonly string[]): number[] =>
  features.map((feature) => rowOf(hashes, hashOf(feature))).filter((row) => row > 0);

function embed({ header, hashes, matrices }: Weights, { word, marks }: Position): Float32Array {
  const vector = new Float32Array(matrices.spellings.columns);
  const [whole = '', ...parts] = spellingOf(word);
  for (const rows of [rowsOf(hashes.spellings, [whole]), rowsOf(hashes.spellings, parts)])
    for (const row of rows) matrices.spellings.addRow(row, vector, 1 / rows.length);
  for (const mark of marks) if (header.marks.includes(mark)) matrices.marks.addRow(header.marks.indexOf(mark), vector);
  return vector;
}

/** One direction of one layer. The gates are in PyTorch's order: input, forget, cell, output. */
function recur(gatesOf: Matrix, inputs: readonly Float32Array[]): Promise<Float32Array[]> {
  const size = gatesOf.columns - (inputs[0]?.length ?? 0);
  const cell = new Float32Array(size);
  let state: Float32Array = new Float32Array(size);
  return mapWithPauses(inputs, (input) => {
    state = nextState(gatesOf.times(joined(input, state)), cell);
    return state;
  });
}

function nextState(gates: Float32Array, cell: Float32Array): Float32Array {
  const size = cell.length;
  const state = new Float32Array(size);
  for (let i = 0; i < size; i++) {
    const added = sigmoid(gates[i] as number) * Math.tanh(gates[2 * size + i] as number);
    const kept = sigmoid(gates[size + i] as number) * (cell[i] as number) + added;
    cell[i] = kept;
    state[i] = sigmoid(gates[3 * size + i] as number) * Math.tanh(kept);
  }
  return state;
}

async function layer({ matrices }: Weights, number: 0 | 1, inputs: readonly Float32Array[]): Promise<Float32Array[]> {
  const forward = await recur(matrices[`forward${number}`], inputs);
  const backward = (await recur(matrices[`backward${number}`], inputs.toReversed())).reverse();
  return forward.map((state, i) => joined(state, backward[i] as Float32Array));
}

/** The scores for one step. They are raw: the header's calibration makes probabilities of them. */
export interface StepScores {
  names: Float32Array;
  votes: Float32Array;
  /** Were the step this request: the scores of all choices' values, and of each of its positions' labels. */
  given(request: number): { choices: Float32Array; labels: Float32Array[] };
}

export interface Scores {
  /** For each position: that a step starts there, and that a span does. */
  starts: number[];
  opens: number[];
  /** Were the positions from `start` up to `end` one step. */
  step(start: number, end: number): StepScores;
}

function pool(states: readonly Float32Array[]): Float32Array {
  const size = states[0]?.length ?? 0;
  const pooled = new Float32Array(2 * size).fill(-Infinity, 0, size);
  for (const state of states) {
    for (let i = 0; i < size; i++) {
      pooled[i] = Math.max(pooled[i] as number, state[i] as number);
      pooled[size + i] = (pooled[size + i] as number) + (state[i] as number) / states.length;
    }
  }
  return pooled;
}

/** The linear model's score for each request. */
function tally({ header, hashes, matrices }: Weights, positions: readonly Position[]): Float32Array {
  const rows = new Set(
    rowsOf(
      hashes.votes,
      positions.flatMap(({ votes }) => votes),
    ),
  );
  const scores = new Float32Array(header.steps.length);
  for (const row of rows) matrices.votes.addPackedRow(row, scores, 1 / Math.sqrt(rows.size));
  return scores;
}

export async function score(weights: Weights, positions: readonly Position[]): Promise<Scores> {
  const { matrices } = weights;
  const lower = await layer(weights, 0, await mapWithPauses(positions, (position) => embed(weights, position)));
  const states = (await layer(weights, 1, lower)).map((state, i) => sum(state, lower[i] as Float32Array));
  const edges = states.map((state) => matrices.edges.times(state));
  const forLabels = await mapWithPauses(states, (state) => matrices.for_label.times(state));
  const step = (start: number, end: number): StepScores => {
    const pooled = pool(states.slice(start, end));
    const forSubject = matrices.for_subject.times(pooled);
    return {
      names: matrices.names.times(relu(matrices.step.times(pooled))),
      votes: tally(weights, positions.slice(start, end)),
      given(request) {
        const given = forSubject.slice();
        matrices.subjects.addRow(request, given);
        const ofStep = given.subarray(matrices.choices.columns);
        return {
          choices: matrices.choices.times(relu(given)),
          labels: forLabels.slice(start, end).map((ofToken) => matrices.labels.times(relu(sum(ofToken, ofStep)))),
        };
      },
    };
  };
  return { starts: edges.map(([starts = 0]) => starts), opens: edges.map(([, opens = 0]) => opens), step };
}
