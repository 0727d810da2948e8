// How long the parser takes to read a message, without the repository's part.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { understand } from '../src/language/understand.js';
import { packagePath } from '../src/package-root.js';
import { ENVIRONMENT } from './processes.js';
import { limitRow, median } from './report.js';
import { PREVIEW } from './terminal.js';

const MOST_MS = { warm: 20, fresh: 40, longest: 1000, stall: 50 };
/** Each character is a token, and 1,000 tokens are the most allowed. */
const LONGEST = '把最近两个提交撤销，然后推送到远程分支。'.repeat(50);

async function timeToRead(text: string): Promise<number> {
  const started = performance.now();
  if ((await understand(text)).kind === 'unreadable') throw new Error(`It would not read: ${text}`);
  return performance.now() - started;
}

/** This includes loading the weights and the word lists. */
function timeInFreshProcess(): number {
  const script = `
    const { understand } = await import('${pathToFileURL(packagePath('dist', 'src', 'language', 'understand.js'))}');
    const started = performance.now();
    await understand(process.argv[1]);
    console.log(performance.now() - started);`;
  const args = ['--input-type=module', '--eval', script, PREVIEW];
  return Number(execFileSync(process.execPath, args, { env: ENVIRONMENT, encoding: 'utf8' }));
}

function report(work: string, ms: number, most: number, beside = ''): void {
  limitRow(work, `${ms.toFixed(1)} ms`, beside, `${most} ms`, ms < most);
}

export async function sentences(rounds: number): Promise<void> {
  const lines = fs.readFileSync(packagePath('test', 'sentences', 'sentences.jsonl'), 'utf8').trim();
  const times: number[] = [];
  for (const line of lines.split('\n')) times.push(await timeToRead(JSON.parse(line).say));
  const slow = times.toSorted((a, b) => a - b)[Math.floor(0.95 * times.length)];
  report('Reading a test sentence, warm', median(times), MOST_MS.warm, `95th percentile: ${slow?.toFixed(1)} ms`);
  report('Reading one in a fresh process', median(Array.from({ length: rounds }, timeInFreshProcess)), MOST_MS.fresh);

  const longest: number[] = [];
  const stalls: number[] = [];
  for (let round = 0; round < rounds; round++) {
    const delay = monitorEventLoopDelay({ resolution: 1 });
    delay.enable();
    // It samples on a timer, which must fire before and after.
    await setTimeout(5);
    longest.push(await timeToRead(LONGEST));
    await setTimeout(5);
    delay.disable();
    stalls.push(delay.max / 1e6);
  }
  report('Reading the longest message', median(longest), MOST_MS.longest);
  report('The longest that other requests wait meanwhile', median(stalls), MOST_MS.stall);
}
