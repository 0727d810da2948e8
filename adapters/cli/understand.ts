import { guessIntent } from '../../src/language/understand.js';
import { linesOf } from '../terminal/inputs.js';
import { outputClosed } from '../terminal/output.js';

export async function runUnderstand(): Promise<number> {
  for await (const line of linesOf(process.stdin)) {
    if (outputClosed()) break;
    process.stdout.write(`${JSON.stringify(await guessIntent(line))}\n`);
  }
  return 0;
}
