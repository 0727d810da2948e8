import { readCommits } from '../../git/commits.js';
import { isTag, shortName } from '../../git/names.js';
import type { Plan } from '../../plan/plan.js';
import { counted, joined } from '../../text/phrases.js';
import type { ApprovalSteps } from '../../workspace/apply/finalise.js';
import type { Rewrite, Risk } from '../../workspace/risk.js';
import type { Draft } from '../../workspace/view/draft.js';

const MOST_NAMED = 8;

/** What the user should weigh before approving, most serious first. */
export async function warningsFor(draft: Draft, plan: Plan, risk: Risk, steps: ApprovalSteps): Promise<string[]> {
  const lost = (tracked: boolean): string[] =>
    risk.lostContent.filter((file) => file.tracked === tracked).map(({ path }) => path);
  const [edited, untracked] = [lost(true), lost(false)];
  const authors = [...new Set(risk.othersCommits.map(({ author }) => author.name))];
  const { length: abandoned } = risk.abandoned;
  // A rewrite leaves its old commits behind as a matter of course; the graph shows them.
  const isRewrite = plan.newCommits.length > 0;
  const replaced = [...risk.abandoned, ...risk.rewrites.flatMap(({ removed }) => removed)];
  const wereSigned =
    isRewrite && !steps.signsCommits && (await readCommits(draft.repository, replaced)).some(({ signed }) => signed);
  return [
    edited.length > 0 &&
      `Uncommitted changes in ${joined(edited, MOST_NAMED)} will be gone from your files. I save a copy first.`,
    untracked.length > 0 &&
      `Git does not track ${joined(untracked, MOST_NAMED)}, which will be overwritten or deleted. I save a copy first.`,
    authors.length > 0 &&
      `This removes or rewrites ${counted(risk.othersCommits.length, 'commit')} by ${joined(authors)} on the remote.`,
    ...risk.rewrites.map((rewrite) => sharingWarning(draft, rewrite)),
    abandoned > 0 &&
      !isRewrite &&
      `${counted(abandoned, 'commit')} will be on no branch. I keep ${abandoned === 1 ? 'it' : 'them'} safe, so that you can undo this.`,
    wereSigned && 'Some of the commits were signed, and their copies will not be.',
  ].filter((warning) => typeof warning === 'string');
}

function sharingWarning(draft: Draft, { move, pushedTo }: Rewrite): string | undefined {
  const name = shortName(move.name);
  if (move.remote) {
    if (!move.to) return undefined;
    const place = draft.hosted ? name : `${move.remote}/${name}`;
    return isTag(move.name)
      ? `This moves the tag ${name} on the remote. Those who have it will keep the old one.`
      : `This rewrites ${place} on the remote. Anyone who has it will need to update their copy.`;
  }
  const own = pushedTo.find(
    ({ ref, tracking }) => ref === move.name || tracking === draft.upstream(move.name)?.tracking,
  );
  if (!own) return undefined;
  const [are, them] = own.commits.length === 1 ? ['is', 'it'] : ['are', 'them'];
  return `${counted(own.commits.length, 'commit')} ${are} already pushed, and ${shortName(own.tracking)} will still have ${them}. Changing that takes a force-push.`;
}
