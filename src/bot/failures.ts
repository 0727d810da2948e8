import { MissingObject } from '../git/objects.js';
import { GitFailure } from '../git/process.js';
import { storageProblem } from '../journal/database.js';
import { text } from '../reply/blocks.js';
import { Problem, Refusal } from '../text/problem.js';
import { AlreadyApplied } from '../workspace/apply/apply.js';
import type { Response } from './request.js';
import { Denied } from './rights.js';

/** Any error as a reply: its cause and the next step, and never a stack trace. */
export function failure(error: unknown, journalFile: string): Response {
  const words = error instanceof Error ? error.message : String(error);
  const problem =
    error instanceof Problem
      ? error
      : (storageProblem(error, journalFile) ??
        new Problem(
          `Something went wrong that I did not expect: ${words}`,
          'Say "status" to see where things stand, and please report this.',
        ));
  return {
    kind: problem instanceof Refusal ? 'refusal' : 'error',
    intent: 'unsupported',
    blocks: [text(`${problem.reason}\n${problem.nextStep}`)],
    ...((problem instanceof Denied || problem instanceof AlreadyApplied) && { private: true }),
    ...(suggestsDamage(error, journalFile) && { suggestsDamage: true }),
  };
}

function suggestsDamage(error: unknown, journalFile: string): boolean {
  if (error instanceof GitFailure || error instanceof MissingObject) return true;
  return !(error instanceof Problem || storageProblem(error, journalFile));
}
