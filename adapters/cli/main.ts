import { CommanderError } from 'commander';
import { Problem } from '../../src/text/problem.js';
import { EXIT_STATUS, printFailure, printReply, tolerateClosedPipes } from '../terminal/output.js';
import { arrange } from './arguments.js';
import { buildProgram } from './program.js';

let help = '';
const program = buildProgram((output) => {
  help += output;
});
const { options, operands } = arrange(program, process.argv.slice(2));
const json = options.includes('--json');

function fail(failure: unknown): void {
  printFailure(failure, json);
  process.exitCode = EXIT_STATUS.error;
}

function reportUsage({ exitCode, message }: CommanderError): void {
  if (exitCode !== 0) {
    const reason = `Wrong usage: ${message.replace(/^error: /, '')}`;
    printFailure(new Problem(reason, 'Run mulligan --help to see the options.'), json);
    process.exitCode = EXIT_STATUS.usage;
  } else if (json) {
    const lines = help.trimEnd().split('\n');
    printReply({ kind: 'answer', intent: 'help', blocks: [{ type: 'code', lines }], choices: [] }, { json });
  } else process.stdout.write(help);
}

tolerateClosedPipes();
process.on('uncaughtException', (failure) => {
  fail(failure);
  process.exit();
});
// A command's name goes first, so that --help is about that command.
const args = operands[0] === '--' ? [...options, ...operands] : operands.toSpliced(1, 0, ...options);
program
  .parseAsync(args, { from: 'user' })
  .catch((failure: unknown) => (failure instanceof CommanderError ? reportUsage(failure) : fail(failure)));
