import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { drawnExamples, writtenExamples } from './classifier/examples.js';
import { fit } from './classifier/fit.js';
import { encodeModel, MODEL_PATH } from './classifier/model.js';

mkdirSync(path.dirname(MODEL_PATH), { recursive: true });
writeFileSync(MODEL_PATH, encodeModel(fit([...writtenExamples(), ...drawnExamples()])));
