import { isBranch, type ObjectId, type RefName, shortId, shortName } from '../git/names.js';
import { addedSince, revertRequest } from '../recipes/shared/added-commits.js';
import { warning } from '../reply/blocks.js';
import type { Context } from '../resolvers/context.js';
import { decide, type Offer, Question, RefusalWithOffers } from '../resolvers/questions.js';
import type { CommitSelection } from '../specs/kinds.js';
import { byRevision } from '../specs/kinds.js';
import type { RequestStep } from '../specs/specs.js';
import { counted } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import type { Rewrite, Risk } from '../workspace/risk.js';
import type { Draft } from '../workspace/view/draft.js';
import { inProgress, operationName } from '../workspace/view/in-progress.js';

const PUSHED_SECRET =
  'A revert leaves the file in the history. If it holds a secret, rotate that now: others may have it already.';

export async function requireNothingPaused(draft: Draft): Promise<void> {
  const paused = await inProgress(draft);
  if (!paused) return;
  const name = operationName(paused);
  throw new RefusalWithOffers(`A ${name} is in progress, so I changed nothing.`, 'Finish or abort it first.', [
    { label: `Continue the ${name}`, instead: [{ name: 'continue_operation', args: {} }] },
    { label: `Abort the ${name}`, instead: [{ name: 'abort_operation', args: {} }] },
    { label: `Abort the ${name}, then do what I asked`, first: [{ name: 'abort_operation', args: {} }] },
  ]);
}

/** A protected branch is never rewritten on a remote, and what is pushed to one is rewritten locally only after a question. */
export async function guardProtected(
  context: Context,
  { rewrites }: Risk,
  { step, restores, putBack }: { step: RequestStep; restores: boolean; putBack: ReadonlySet<RefName> },
): Promise<void> {
  for (const rewrite of rewrites) {
    const { move, isProtected, pushedTo } = rewrite;
    const name = shortName(move.name);
    if (putBack.has(move.name)) continue;
    if (isProtected && !move.to)
      throw new Refusal(
        `${name} is protected, so I will not delete it from the remote.`,
        'An admin can do that on the host itself.',
      );
    if (isProtected) {
      const text = `${name} is protected: others build on it, so I will not rewrite its history. A revert cancels the changes with a new commit instead.`;
      throw new Question(text, [await revertOffer(context, step, rewrite)]);
    }
    const [shared] = pushedTo;
    if (!shared?.isProtected || restores || !isBranch(move.name)) continue;
    const [those, them] =
      rewrite.removed.length === 1
        ? ['That commit is', 'it']
        : [`That touches ${counted(shared.commits.length, 'commit')}`, 'them'];
    decide(context, `pushed:${move.name}`, {
      blocks: step.name === 'purge_file' ? [warning(PUSHED_SECRET)] : [],
      text: `${those} already on ${shortName(shared.tracking)}, where others may be building on ${them}. A revert cancels the changes without rewriting shared history.`,
      options: [
        await revertOffer(context, step, rewrite),
        { label: `Go ahead on my own ${name} anyway`, value: 'rewrite' },
      ],
    });
  }
}

async function revertOffer(context: Context, step: RequestStep, { move, removed }: Rewrite): Promise<Offer> {
  const { draft, report } = context;
  const leaving = move.from ? await addedSince(context, move.to, move.from) : [];
  // Dropping one commit rewrites those after it too, but only that one is to be cancelled.
  const named =
    namesOneCommit(step) && report.discussed.commit && removed.includes(report.discussed.commit)
      ? [report.discussed.commit]
      : undefined;
  const commits = named ?? leaving.map(({ commit }) => commit.id);
  const branch = shortName(move.name);
  const steps: RequestStep[] = [
    named
      ? { name: 'revert', args: { branch, commits: { named: named.map(byRevision) } } }
      : revertRequest(branch, leaving),
  ];
  const pushes = move.remote && !draft.hosted;
  if (pushes) steps.push({ name: 'push', args: { branch, remote: move.remote } });
  const what = commits.length === 1 ? shortId(commits[0] as ObjectId) : `the last ${commits.length} commits`;
  return { label: `Revert ${what} on ${branch}${pushes ? ' and push' : ''}`, instead: steps };
}

function namesOneCommit({ args }: RequestStep): boolean {
  return (args as { commits?: CommitSelection }).commits?.named?.length === 1;
}
