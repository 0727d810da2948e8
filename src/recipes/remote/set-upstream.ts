import { isBranch, type RefName, shortName } from '../../git/names.js';
import { shell, text } from '../../reply/blocks.js';
import { askWhichRef, branchToChange, requireCommits } from '../../resolvers/branches.js';
import { fetchFor } from '../../resolvers/fetching.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { placeOf } from '../../resolvers/which-remote.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { Outcome, Recipe } from '../recipe.js';
import { track, untrack } from './branch-settings.js';
import { remoteBranchNamed } from './destination.js';

export const setUpstream: Recipe = {
  async plan(context) {
    const { intent, draft } = context;
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    if (!line.ref) throw new Refusal('A detached HEAD cannot track anything.', 'Switch to a branch, then ask again.');
    if (intent.unset) return trackNothing(draft, line.ref);
    const named = intent.target && !draft.remotes.names.includes(intent.target) ? intent.target : undefined;
    let upstream = remoteBranchNamed(context, named ?? line.name, named ? undefined : intent.target);
    const { remote } = upstream;
    if (!draft.refs.has(upstream.tracking)) await fetchFor(context, remote);
    if (!draft.refs.has(upstream.tracking)) {
      if (upstream.ref === line.ref) {
        throw new RefusalWithOffers(
          `${remote} has no branch called ${line.name} yet.`,
          'A first push makes it, and tracks it.',
          [{ label: `Push ${line.name} to ${remote}`, instead: [{ name: 'push', branch: line.name, remote }] }],
        );
      }
      const known = [...draft.refs.keys()].flatMap((ref) => draft.remotes.behind(ref) ?? []);
      const there = known.filter((branch) => branch.remote === remote && isBranch(branch.ref)).map(({ ref }) => ref);
      upstream = draft.remotes.branch(
        remote,
        askWhichRef(context, shortName(upstream.ref), there, `branch on ${remote}`),
      );
    }
    if (draft.upstream(line.ref)?.tracking === upstream.tracking)
      throw new Refusal(`${line.name} already tracks ${placeOf(upstream)}`, 'Say "status" to see how the two compare.');
    track(draft, line.ref, upstream);
    return {
      summary: `make ${line.name} track ${placeOf(upstream)}`,
      commands: [git('branch', `--set-upstream-to=${placeOf(upstream)}`, line.name)],
    };
  },

  async whenHosted({ intent }) {
    const option = intent.unset ? '--unset-upstream' : intent.target && `--set-upstream-to=${intent.target}`;
    const command = option ? git('branch', option) : git('push', '-u', 'origin', 'HEAD');
    return {
      blocks: [
        text('What a branch tracks is a setting on your own computer, which I cannot reach from here.'),
        shell(`Run this in your checkout${intent.branch ? `, on ${intent.branch}` : ''}:`, [command]),
      ],
    };
  },
};

function trackNothing(draft: Draft, branch: RefName): Outcome {
  const [name, upstream] = [shortName(branch), draft.pulledFrom(branch)];
  if (!upstream) throw new Refusal(`${name} tracks no remote branch.`, 'There is nothing to change.');
  untrack(draft, branch);
  return {
    summary: `make ${name} stop tracking ${shortName(upstream.tracking)}`,
    commands: [git('branch', '--unset-upstream', name)],
  };
}
