import { openByHand } from '../../answers/open-pr-by-hand.js';
import type { NewPullRequest } from '../../forge/forge.js';
import { branchRef } from '../../git/names.js';
import type { Context } from '../../resolvers/context.js';
import { fetchFor } from '../../resolvers/fetching.js';
import { pullRequestFor } from '../../resolvers/pull-request-for.js';
import { decide } from '../../resolvers/questions.js';
import { pushRemoteOf } from '../../resolvers/which-remote.js';
import { Refusal } from '../../text/problem.js';
import { command } from '../../text/shell.js';
import type { Handler } from '../recipe.js';
import { pushBranch } from './push.js';

export const pullRequestCommand = ({ head, base, title, body }: NewPullRequest): string =>
  command('gh', 'pr', 'create', '--head', head, '--base', base, '--title', title, '--body', body);

export const openPr: Handler<'open_pr'> = async (context, args) => {
  const { draft, forge, person } = context;
  const { usual } = draft.remotes;
  // The forge is the host of the usual remote only.
  if (!forge || (args.remote ?? usual) !== usual) return openByHand(context, await pullRequestFor(context, args));
  if (usual) await fetchFor(context, usual);
  const { remote, head, base, title, pushFirst } = await pullRequestFor(context, args);
  const open = (await forge.pullRequests({ head, state: 'open' })).find((other) => other.base === base);
  if (open) return { alreadySo: `${head} already has an open pull request, #${open.number}: ${open.url}` };

  if (pushFirst) requirePushedThere(context, remote, pushFirst.args.branch, args.remote !== undefined);
  const pushed = pushFirst && (await pushBranch(context, pushFirst.args));
  const proposal = { head, base, title, body: `Opened for ${person.name} by Mulligan.` };
  draft.setPullRequest(proposal, 'open');
  return {
    summary: `${pushed ? `${pushed.summary}, then ` : ''}open a pull request from ${head} into ${base}, titled "${title}"`,
    commands: [...(pushed?.commands ?? []), pullRequestCommand(proposal)],
  };
};

/** A pull request is opened between two branches of one repository, which may not be the one that git pushes to. */
function requirePushedThere(context: Context, remote: string, branch: string, isRemoteNamed: boolean): void {
  const { draft } = context;
  if (!draft.remotes.pushesWhereItFetches(remote))
    throw new Refusal(
      `Pushes to ${remote} go to another repository, and I cannot open a pull request from a fork.`,
      `Push ${branch}, then open it on the host.`,
    );
  const usual = pushRemoteOf(draft, branchRef(branch)) ?? remote;
  if (usual !== remote && !isRemoteNamed)
    decide(context, `push-for-pr:${branch}`, {
      text: `${branch} is pushed to ${usual}, and I can open a pull request only from a branch on ${remote}`,
      options: [{ label: `Push it to ${remote}, and open it there`, value: 'yes' }],
    });
}
