import type { Command, Option } from 'commander';
import { isRequestName } from '../../src/specs/specs.js';
import { isPlanId } from '../terminal/inputs.js';

function optionNamed(program: Command, word: string | undefined): Option | undefined {
  const known = program.createHelp().visibleOptions(program);
  return word === undefined ? undefined : known.find(({ short, long }) => word === short || word === long);
}

/** How many of the last words are one option of ours. After `git`, only those that git does not also have. */
function trailingOptionLength(program: Command, words: readonly string[]): number {
  const typedGit = words[0] === 'git';
  const [name, value] = words.at(-1)?.split('=') ?? [];
  const last = optionNamed(program, name);
  if (typedGit) return last?.long === '--json' || last?.long === '--yes' ? 1 : 0;
  if (last && last.required === (value !== undefined)) return 1;
  return optionNamed(program, words.at(-2))?.required ? 2 : 0;
}

/** "do a rebase" and "do rebase onto main" are sentences. A name or JSON that is only mistyped is not. */
function fitsDo([name, ...rest]: readonly string[]): boolean {
  if (name === undefined || /^\s*[{[]/.test(rest[0] ?? '')) return true;
  const isNoWord = /^[a-z]+(_[a-z]+)+$/i.test(name);
  return isRequestName(name) ? isNoWord || rest.length === 0 : isNoWord && rest.length === 0;
}

/** A command's name may also start a sentence: it is the command only when what follows fits it. */
function isCommand(program: Command, [name, ...rest]: readonly string[]): boolean {
  const command = program.commands.find((candidate) => candidate.name() === name);
  const firstOption = rest.findIndex((word) => word.startsWith('-'));
  const operands = firstOption < 0 ? rest : rest.slice(0, firstOption);
  if (name === 'do') return fitsDo(operands);
  return command !== undefined && operands.length <= command.registeredArguments.length && operands.every(isPlanId);
}

/** Puts back the quotes that the shell took from a message or a path. */
function sentence(words: readonly string[]): string {
  const requoted = (word: string): string => (word.includes('"') ? `'${word}'` : `"${word}"`);
  return words.map((word) => (words.length > 1 && /\s|^$/.test(word) ? requoted(word) : word)).join(' ');
}

/**
 * Rewrites a command line so that commander cannot misread a request, which may hold dashes of its own.
 * Our options count before the request and after it, never inside it. The request becomes one argument.
 */
export function arrange(program: Command, args: readonly string[]): { options: string[]; operands: string[] } {
  const words = [...args];
  const options: string[] = [];
  while (words[0]?.startsWith('-') && words[0] !== '--') {
    const takesValue = [program, ...program.commands].some((command) => optionNamed(command, words[0])?.required);
    options.push(...words.splice(0, takesValue ? 2 : 1));
  }
  if (words[0] === '--') words.shift();
  // What follows a command's own `--` is another program's command line.
  else if (words.includes('--') && isCommand(program, words)) return { options, operands: words };
  else {
    for (let length = trailingOptionLength(program, words); length > 0; length = trailingOptionLength(program, words)) {
      options.push(...words.splice(-length));
    }
    if (isCommand(program, words)) return { options, operands: words };
  }
  return { options, operands: words.length > 0 ? ['--', sentence(words)] : [] };
}
