import type { NewPullRequest } from '../../forge/forge.js';
import { branchRef } from '../../git/names.js';
import { AlreadySo } from '../../resolvers/already-so.js';
import type { Context } from '../../resolvers/context.js';
import { fetchFor } from '../../resolvers/fetching.js';
import { pullRequestFor } from '../../resolvers/pull-request-for.js';
import { decide } from '../../resolvers/questions.js';
import { pushRemoteOf } from '../../resolvers/which-remote.js';
import { Refusal } from '../../text/problem.js';
import { command } from '../../text/shell.js';
import type { Recipe } from '../recipe.js';
import { push } from './push.js';

export const pullRequestCommand = ({ head, base, title, body }: NewPullRequest): string =>
  command('gh', 'pr', 'create', '--head', head, '--base', base, '--title', title, '--body', body);

/** On GitHub. For any other host, the answer of the same name says what to open by hand. */
export const openPr: Recipe = {
  async plan(context) {
    const { draft, forge, person } = context;
    if (draft.remotes.usual) await fetchFor(context, draft.remotes.usual);
    const { remote, head, base, title, pushFirst } = await pullRequestFor(context);
    const open = (await forge?.pullRequests({ head, state: 'open' }))?.find((other) => other.base === base);
    if (open) throw new AlreadySo(`${head} already has an open pull request, #${open.number}: ${open.url}`);

    if (pushFirst) requirePushedThere(context, remote, pushFirst.intent.branch ?? head);
    const pushed = pushFirst && (await push.plan({ ...context, intent: pushFirst.intent }));
    const proposal = { head, base, title, body: `Opened for ${person.name} by Mulligan.` };
    draft.setPullRequest(proposal, 'open');
    return {
      summary: `${pushed ? `${pushed.summary}, then ` : ''}open a pull request from ${head} into ${base}, titled "${title}"`,
      commands: [...(pushed?.commands ?? []), pullRequestCommand(proposal)],
    };
  },
};

/** A pull request is opened between two branches of one repository, which may not be the one that git pushes to. */
function requirePushedThere(context: Context, remote: string, branch: string): void {
  const { intent, draft } = context;
  if (!draft.remotes.pushesWhereItFetches(remote))
    throw new Refusal(
      `Pushes to ${remote} go to another repository, and I cannot open a pull request from a fork.`,
      `Push ${branch}, then open it on the host.`,
    );
  const usual = pushRemoteOf(draft, branchRef(branch)) ?? remote;
  if (usual !== remote && !intent.remote)
    decide(context, `push-for-pr:${branch}`, {
      text: `${branch} is pushed to ${usual}, and I can open a pull request only from a branch on ${remote}`,
      options: [{ label: `Push it to ${remote}, and open it there`, value: 'yes' }],
    });
}
