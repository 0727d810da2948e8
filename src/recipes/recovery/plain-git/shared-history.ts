import { isAncestor, listCommits } from '../../../git/history.js';
import { type ObjectId, shortName } from '../../../git/names.js';
import type { Context } from '../../../resolvers/context.js';
import type { Offer } from '../../../resolvers/questions.js';
import { decide } from '../../../resolvers/questions.js';
import { byRevision } from '../../../specs/kinds.js';
import { counted } from '../../../text/phrases.js';
import { operationName } from '../../../workspace/view/in-progress.js';
import type { GitAction } from './action.js';

/** Asks before undoing commits that are on a protected branch of a remote, with a revert as the first choice. */
export async function askIfShared(context: Context, action: GitAction): Promise<void> {
  const { draft, repository } = context;
  const { branch, kind, from, to, message } = action;
  const onto = /\(finish\).* onto ([0-9a-f]{40,64})$/.exec(message)?.[1] as ObjectId | undefined;
  const madeNothing = /: fast-forward$/i.test(message) || onto === to || (kind === 'pull' && message === '');
  const isFromRemote =
    kind === 'pull' ||
    /FETCH_HEAD|@\{u/.test(message) ||
    draft.remotes.names.some((name) => message.includes(`${name}/`));
  if (kind === 'reset' || (madeNothing && isFromRemote)) return;

  for (const { ref, tracking } of draft.remotes.protectedBranches()) {
    const tip = draft.refs.get(tracking);
    // No local branch stands between the user and the remote's, so there is none to rewrite instead.
    const isDirect = tracking === ref;
    // Undoing a topic's fast-forward to main, or a remote topic that main has merged, takes nothing off main.
    const isHarmless = ref !== branch.ref && (madeNothing || isDirect);
    if (!tip || isHarmless || !(await isAncestor(repository, to, tip))) continue;
    const made = await listCommits(repository, { from: [to], not: [from, onto], firstParent: true });
    if (made.length === 0) continue;
    const name = operationName(kind);
    const revert: Offer = {
      label: `Revert ${kind === 'merge' ? 'the merge' : `its ${counted(made.length, 'commit')}`} on ${branch.name}`,
      instead: [{ name: 'revert', args: { branch: branch.name, commits: { named: made.map(byRevision) } } }],
    };
    decide(context, `pushed:${branch.ref}`, {
      text: `That ${name} is already on ${shortName(tracking)}, where others may be building on it. A revert cancels the changes without rewriting shared history.`,
      options: [revert, ...(isDirect ? [] : [{ label: `Go ahead on my own ${branch.name} anyway`, value: 'rewrite' }])],
    });
  }
}
