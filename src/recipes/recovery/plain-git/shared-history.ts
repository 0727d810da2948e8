import { isAncestor, listCommits } from '../../../git/history.js';
import { type ObjectId, shortName } from '../../../git/names.js';
import { byId } from '../../../resolvers/commits.js';
import type { Context } from '../../../resolvers/context.js';
import { decide } from '../../../resolvers/questions.js';
import { counted } from '../../../text/phrases.js';
import { operationName } from '../../../workspace/view/in-progress.js';
import type { Deed } from './deeds.js';

/** Where what a deed made has been pushed to a protected branch, a revert is the first choice. */
export async function askIfShared(context: Context, deed: Deed): Promise<void> {
  const { draft, repository } = context;
  const { line, kind, from, to, message } = deed;
  const onto = /\(finish\).* onto ([0-9a-f]{40,64})$/.exec(message)?.[1] as ObjectId | undefined;
  const madeNothing = /: fast-forward$/i.test(message) || onto === to || (kind === 'pull' && message === '');
  const isFromRemote =
    kind === 'pull' ||
    /FETCH_HEAD|@\{u/.test(message) ||
    draft.remotes.names.some((name) => message.includes(`${name}/`));
  if (kind === 'reset' || (madeNothing && isFromRemote)) return;

  for (const { ref, tracking } of draft.remotes.protectedBranches()) {
    const tip = draft.refs.get(tracking);
    const isOwn = ref === line.ref;
    // Catching a topic up with main, or a hosted topic that main has merged, takes nothing off main.
    if (!tip || (!isOwn && (madeNothing || draft.hosted)) || !(await isAncestor(repository, to, tip))) continue;
    const made = await listCommits(repository, { from: [to], not: [from, onto], firstParent: true });
    if (made.length === 0) continue;
    const name = operationName(kind);
    const revert = {
      label: `Revert ${kind === 'merge' ? 'the merge' : `its ${counted(made.length, 'commit')}`} on ${line.name}`,
      instead: [{ name: 'revert' as const, branch: line.name, commits: made.map(byId) }],
    };
    decide(context, `pushed:${line.ref}`, {
      text: `That ${name} is already on ${shortName(tracking)}, where others may be building on it. A revert cancels the changes without rewriting shared history.`,
      options: [
        revert,
        ...(draft.hosted ? [] : [{ label: `Go ahead on my own ${line.name} anyway`, value: 'rewrite' }]),
      ],
    });
  }
}
