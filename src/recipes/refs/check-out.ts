import { listCommits } from '../../git/history.js';
import { type Head, isOnBranch } from '../../git/refs.js';
import type { Context } from '../../resolvers/context.js';
import { byRevision } from '../../specs/kinds.js';
import { counted } from '../../text/phrases.js';
import type { Outcome } from '../recipe.js';
import { withStash } from '../shared/commands.js';
import { switchHead } from '../shared/move-branch.js';

/** Checks out `head` as `command` would. Where that strands commits of a detached HEAD, it offers them a branch. */
export async function checkOut(
  context: Context,
  head: Head,
  command: string,
): Promise<Pick<Outcome, 'commands' | 'offers'>> {
  const { draft, repository } = context;
  const oldHead = draft.head;
  await switchHead(context, head);
  // Git will not switch across a file that has uncommitted changes.
  const commands = draft.workingCopy?.carried.size ? await withStash(context, [command]) : [command];
  if (isOnBranch(oldHead)) return { commands };
  const { length } = await listCommits(repository, {
    from: [oldHead],
    not: [...draft.refs.values(), draft.headCommit],
  });
  if (length === 0) return { commands };
  return {
    commands,
    offers: [
      {
        label: `First keep the ${length === 1 ? 'commit' : counted(length, 'commit')} I made here on a branch`,
        first: [{ name: 'create_branch', args: { at: byRevision(oldHead), switchTo: false } }],
      },
    ],
  };
}
