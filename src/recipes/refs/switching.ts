import { listCommits } from '../../git/history.js';
import { type Head, isOnBranch } from '../../git/refs.js';
import { byId } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { counted } from '../../text/phrases.js';
import type { Outcome } from '../recipe.js';
import { withWorkSetAside } from '../shared/commands.js';
import { switchHead } from '../shared/move-branch.js';

/** Checks out `head` as `command` would. Where that strands commits of a detached HEAD, it offers them a branch. */
export async function switching(
  context: Context,
  head: Head,
  command: string,
): Promise<Pick<Outcome, 'commands' | 'offers'>> {
  const { intent, draft, repository } = context;
  const left = draft.head;
  await switchHead(context, head);
  // Git will not switch across a file that has uncommitted changes.
  const commands = draft.workingCopy?.carried.size ? await withWorkSetAside(context, [command]) : [command];
  if (isOnBranch(left)) return { commands };
  const { length } = await listCommits(repository, { from: [left], not: [...draft.refs.values(), draft.headCommit] });
  if (length === 0) return { commands };
  const keep = { name: 'create_branch' as const, at: byId(left), switchTo: false };
  return {
    commands,
    offers: [
      {
        label: `First keep the ${length === 1 ? 'commit' : counted(length, 'commit')} I made here on a branch`,
        instead: [keep, intent],
      },
    ],
  };
}
