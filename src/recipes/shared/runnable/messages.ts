import { messageText, readCommits } from '../../../git/commits.js';
import type { Draft } from '../../../workspace/view/draft.js';
import { type GitCall, makesCommits } from './git-call.js';

/** The call, told how to clean up where git would otherwise change a message that the plan keeps as it is. */
export async function keepingMessages(draft: Draft, call: GitCall): Promise<GitCall> {
  const { name, args, settings } = call;
  if (args.some((word) => /^(--cleanup=|--continue$|--fixup$)/.test(word))) return call;
  const usual = usualCleanup(draft, call);
  // Left as it is, a merge's message would lack its last newline.
  const isCutShort = usual === 'verbatim' && ['merge', 'pull'].includes(name) && makesCommits(call);
  const mode = isCutShort ? 'whitespace' : cleanupNeeded(draft, await messagesOf(draft, call), usual);
  if (!mode) return call;
  // A rebase has no such option, and its setting also reaches what --exec runs.
  return name === 'rebase'
    ? { ...call, settings: [...settings, '-c', `commit.cleanup=${mode}`] }
    : { ...call, args: [`--cleanup=${mode}`, ...args] };
}

/** Whether a pass through the editor would change a new commit's message, or leave git's own comments in it. */
export async function editorWouldChange(draft: Draft): Promise<boolean> {
  if (!['default', 'strip', undefined].includes(draft.config.get('commit.cleanup'))) return true;
  return cleanupNeeded(draft, await newMessages(draft), 'strip') !== undefined;
}

async function messagesOf(draft: Draft, call: GitCall): Promise<string[]> {
  const { name, args } = call;
  if (name !== 'tag' && !makesCommits(call)) return [];
  // For a cherry-pick or a revert, -m numbers a parent.
  const given = ['commit', 'merge', 'tag'].includes(name) ? args.filter((_, i) => args[i - 1] === '-m') : [];
  if (given.length > 0) return [given.join('\n\n')];
  return ['tag', 'merge', 'pull'].includes(name) || usualCleanup(draft, call) === 'verbatim' ? [] : newMessages(draft);
}

async function newMessages({ repository, newCommits }: Draft): Promise<string[]> {
  const ids = newCommits.map(({ id }) => id);
  return (await readCommits(repository, ids)).map(messageText);
}

/** What git does to a message when no editor opens. */
function usualCleanup({ config, hosted }: Draft, { name, args }: GitCall): string {
  if (name === 'tag') return 'strip';
  const copies = ['rebase', 'cherry-pick'].includes(name) && !args.includes('--exec');
  // The commands for a hosted clone run under a config that we cannot see.
  return hosted ? 'strip' : (config.get('commit.cleanup') ?? (copies ? 'verbatim' : 'whitespace'));
}

function cleanupNeeded({ config }: Draft, messages: readonly string[], usual: string): string | undefined {
  if (usual === 'verbatim') return undefined;
  if (messages.some((message) => /[ \t\r]\n|\n\n\n|^\n/.test(message))) return 'verbatim';
  const set = [...config.all('core.commentchar'), ...config.all('core.commentstring')];
  const marks = ['#', ...set.filter((mark) => mark !== 'auto')];
  const hasComment = (message: string): boolean => marks.some((mark) => `\n${message}`.includes(`\n${mark}`));
  return usual === 'strip' && messages.some(hasComment) ? 'whitespace' : undefined;
}
