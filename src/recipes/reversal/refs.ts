import { readCommit } from '../../git/commits.js';
import { isAncestor, peel } from '../../git/history.js';
import { isBranch, type ObjectId, type RefName, shortId, shortName } from '../../git/names.js';
import type { Change } from '../../plan/state.js';
import { suggestBranchName } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { decide, Question } from '../../resolvers/questions.js';
import { counted } from '../../text/phrases.js';
import { commitsToReplay, replay } from '../shared/replay.js';

/** Where a ref goes when a change to it is undone. Later commits on it are carried along, or kept on a branch. */
export async function reverseRef(context: Context, { key: ref, from, to }: Change<'refs'>): Promise<ObjectId | null> {
  const { draft, repository, report } = context;
  const [now, name] = [draft.tip(ref), shortName(ref)];
  if (now === to || now === from) return from;
  if (!from) {
    report.note(`${name} has moved on since, so it stays.`);
    return now;
  }
  if (!now) {
    report.note(`${name} has been deleted since, and comes back.`);
    return from;
  }
  const hasGrown = isBranch(ref) && (to ? await isAncestor(repository, to, now) : false);
  const newBranch = suggestBranchName(
    draft,
    'later',
    (await readCommit(repository, await peel(repository, now))).subject,
  );
  const keepOnBranch = { label: `Put ${name} back, and keep what it has now on a new branch`, value: 'aside' as const };
  if (to && hasGrown && context.decisions[`moved:${ref}`] !== 'aside') {
    try {
      return await carryLaterCommits(context, ref, { from, to, now });
    } catch (error) {
      if (error instanceof Question)
        error.offers.push({ label: keepOnBranch.label, decisions: { [`moved:${ref}`]: 'aside' } });
      throw error;
    }
  }
  const choice = decide(context, `moved:${ref}`, {
    text: `${name} has been changed since, and is now at ${shortId(now)}\nI will not drop that work. What should I do?`,
    options: [keepOnBranch, { label: `Leave ${name} as it is, and undo the rest`, value: 'leave' as const }],
  });
  if (choice === 'leave') return now;
  draft.setRef(newBranch, await peel(repository, now));
  report.note(`What ${name} has now is kept on a new branch, ${shortName(newBranch)}`);
  return from;
}

async function carryLaterCommits(
  context: Context,
  ref: RefName,
  { from, to, now }: Record<'from' | 'to' | 'now', ObjectId>,
): Promise<ObjectId | null> {
  const later = await commitsToReplay(context, [now], [to]);
  const names = { ours: `${shortName(ref)} as it was`, theirs: 'the later work' };
  const { tip } = await replay(context, {
    steps: later.map((commit) => ({ commit })),
    onto: new Map([[to, from]]),
    runsHooks: false,
    names,
  });
  context.report.note(
    `${shortName(ref)} has gained ${counted(later.length, 'commit')} since. I carry that work along, on top.`,
  );
  return tip;
}
