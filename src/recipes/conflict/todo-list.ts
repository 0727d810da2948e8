import { readCommit } from '../../git/commits.js';
import { parseRevision } from '../../git/history.js';
import { commentMark } from '../../git/message-cleanup.js';
import type { Context } from '../../resolvers/context.js';
import { Refusal } from '../../text/problem.js';
import { commandOf, operationName } from '../../workspace/view/in-progress.js';
import type { ReplayStep } from '../shared/step.js';
import type { PausedOperation } from './paused.js';

/** The steps that a paused operation has left, after the one it stopped at. */
export async function stepsLeft(context: Context, { operation, record }: PausedOperation): Promise<ReplayStep[]> {
  const onlyGitCan = (why: string): Refusal =>
    new Refusal(
      `This ${operationName(operation)} ${why}, which only git itself can carry on.`,
      `Run \`git ${commandOf(operation)} --continue\`, or ask me to abort it.`,
    );
  if ((await record.read('rebase-apply/next')) !== undefined) throw onlyGitCan('applies patches');
  const list = await record.read(operation === 'rebase' ? 'rebase-merge/git-rebase-todo' : 'sequencer/todo');
  const mark = await commentMark(context.draft.config);
  const lines = (list ?? '')
    .split('\n')
    .filter((line) => line.trim() && line.trim() !== 'noop' && !line.startsWith(mark));
  const steps: ReplayStep[] = [];
  // A sequence lists the commit that it stopped at first; a rebase has moved that to its `done` list.
  for (const line of lines.slice(operation === 'rebase' ? 0 : 1)) {
    const [, verb = '', takesMessage, name = ''] = /^\s*(\S+)\s*(-[cC]\s+)?(\S*)/.exec(line) ?? [];
    const action = ACTIONS.get(verb);
    const id = action && (await parseRevision(context.repository, name));
    if (!id) throw onlyGitCan(`has a step "${verb}" left`);
    const commit = await readCommit(context.repository, id);
    steps.push({ commit, action, message: takesMessage ? commit.message : undefined });
  }
  return steps;
}

// `squash`, `reword` and `edit` are missing because they wait for the user in an editor or a shell.
const ACTIONS = new Map<string, ReplayStep['action']>([
  ['pick', 'pick'],
  ['p', 'pick'],
  ['fixup', 'squash'],
  ['f', 'squash'],
  ['drop', 'drop'],
  ['d', 'drop'],
  ['revert', 'revert'],
]);
