import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fit, trainingExamples } from './classifier/fit.js';
import { encodeModel, MODEL_PATH } from './classifier/model.js';

mkdirSync(path.dirname(MODEL_PATH), { recursive: true });
writeFileSync(MODEL_PATH, encodeModel(fit(trainingExamples())));
