// Usage: npm run bench -- [REPOSITORY] [--only rebase,reword,preview,repl,chat,growth,crowd,sentences] [--rounds N]
import { spawnSync } from 'node:child_process';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { chat, crowd } from './chat.js';
import { FOLDER, git } from './processes.js';
import { row } from './report.js';
import { copyOf, generated } from './repositories.js';
import { sentences } from './sentences.js';
import { growth, preview, rebase, repl, reword } from './terminal.js';

const USUAL = { files: 20_000, commits: 20_000 };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, rounds: { type: 'string', default: '11' } },
});
const [given] = positionals;
const rounds = Number(values.rounds);
let copy: string | undefined;
const subject = (): string => {
  copy ??= given === undefined ? generated(USUAL) : copyOf(given);
  return copy;
};

const ANY_REPOSITORY = { rebase, reword, preview, repl, chat };
const parts: Record<string, () => Promise<void>> = {
  ...Object.fromEntries(Object.entries(ANY_REPOSITORY).map(([name, part]) => [name, () => part(subject(), rounds)])),
  growth: () =>
    growth(
      generated(USUAL),
      {
        'ten times the history': generated({ ...USUAL, commits: 200_000 }),
        '5,000 branches': generated({ ...USUAL, branches: 5000 }),
        'ten times the history and the files': generated({ files: 200_000, commits: 200_000 }),
      },
      rounds,
    ),
  crowd,
  sentences: () => sentences(rounds),
};
const chosen = values.only?.split(',') ?? Object.keys(given === undefined ? parts : ANY_REPOSITORY);
if (!(rounds >= 1) || chosen.some((name) => !(name in parts))) {
  console.error(`--rounds takes a number above 0, and --only some of ${Object.keys(parts)}`);
  process.exit(2);
}
if (given !== undefined && spawnSync('git', ['-C', given, 'rev-parse', 'HEAD']).status !== 0) {
  console.error(`${given} is not a git repository with commits. Give the path of one, or none to have one generated.`);
  process.exit(2);
}

console.log(
  `${os.cpus().length} cores of ${os.cpus()[0]?.model}, Node ${process.version}, ${git(FOLDER, ['version'])}`,
);
console.log(`Medians of ${rounds} runs. The repositories are kept in ${FOLDER}\n`);
row('Work', 'Mulligan', 'Beside', 'Ratio', 'Target');
row('---', '---', '---', '---', '---');
for (const name of chosen) await parts[name]?.();
