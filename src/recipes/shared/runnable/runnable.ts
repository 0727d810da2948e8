import { git, wordsOf } from '../../../text/shell.js';
import type { Draft } from '../../../workspace/view/draft.js';
import type { GitCall } from './git-call.js';
import { gitWouldStop } from './limits.js';
import { keepingMessages } from './messages.js';
import { unambiguous } from './names.js';

/** Stands for the commands of a hosted plan whose commits no everyday command makes. Their ids mean nothing in another clone. */
export const ONLY_IN_A_CHECKOUT = [
  '# No short script makes just these commits, and so far only my copy has them.',
  '# For exact commands, ask mulligan for the same in a checkout.',
];

/**
 * Recipes write their commands as a person would type them. This adds what an odd name, message or setting calls for,
 * and nothing otherwise. Undefined where git's everyday commands would stop, or end differently.
 */
export async function runnable(draft: Draft, lines: readonly string[]): Promise<string[] | undefined> {
  const calls = lines.map(gitCallIn);
  const known = calls.filter((call) => call !== undefined);
  if (await gitWouldStop(draft, lines, known)) return undefined;
  return Promise.all(
    calls.map(async (call, i) =>
      call ? lineFor(await keepingMessages(draft, unambiguous(draft, call))) : String(lines[i]),
    ),
  );
}

function gitCallIn(line: string): GitCall | undefined {
  const [program, ...words] = wordsOf(line) ?? [];
  let start = 0;
  while (words[start] === '-c') start += 2;
  const [name, ...args] = words.slice(start);
  return program === 'git' && name ? { settings: words.slice(0, start), name, args } : undefined;
}

/** An editor would swallow the lines that are pasted after it. These variables win over every setting. */
function lineFor({ settings, name, args }: GitCall): string {
  const editor = args[0] === '--continue' ? 'GIT_EDITOR=true ' : '';
  const listEditor = name === 'rebase' && args.includes('--interactive') ? 'GIT_SEQUENCE_EDITOR=true ' : '';
  return editor + listEditor + git(...settings, name, ...args);
}
