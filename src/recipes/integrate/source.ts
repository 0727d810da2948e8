import { type Commit, treeOf } from '../../git/commits.js';
import { isAncestor, mergeBase, parseRevision, peel } from '../../git/history.js';
import { abbreviated, isBranch, isValidRefName, type RefName, shortId, shortName } from '../../git/names.js';
import { askWhichRef, type Branch, type BranchWithCommits } from '../../resolvers/branches.js';
import { findRef, findRevision } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { Refusal } from '../../text/problem.js';
import type { Draft } from '../../workspace/view/draft.js';
import { nameInCommand, revisionOf } from '../shared/commands.js';

const MOST_OFFERS = 8;

/** What is merged, copied from or rebased onto. It is only read, so it can be a remote's branch, a tag or any commit. */
export interface Source extends BranchWithCommits {
  /** As a command names it. */
  revision: string;
}

export async function findSource(context: Context, branch: Branch, text: string): Promise<Source> {
  const { draft, repository } = context;
  const known = findRef(context, text);
  const isRevision = !isValidRefName(text) || /^([0-9a-f]{4,64}|head)$/i.test(text);
  if (!known && (isRevision || (await parseRevision(repository, text)))) {
    const tip = await findRevision(context, branch, text);
    return { ref: null, name: shortId(tip), tip, checkedOut: false, revision: abbreviated(tip) };
  }
  return sourceAt(context, known ?? askWhichRef(context, text, [...draft.refs.keys()], 'branch or tag'));
}

export async function sourceAt({ draft, repository }: Context, ref: RefName): Promise<Source> {
  const [name, id] = [shortName(ref), draft.tip(ref)];
  if (!id) throw new Refusal(`${name} has no commits yet.`, 'Make a first commit, then ask again.');
  const revision = revisionOf(draft, { ref, name });
  return {
    ref,
    name,
    tip: await peel(repository, id),
    checkedOut: false,
    revision: isBranch(ref) ? nameInCommand(draft, revision) : revision,
  };
}

/** Asks for the other branch of a request that names only one, the default branch first. */
export function askForBranch(
  context: Context,
  branch: Branch,
  argument: 'branch' | 'source' | 'target',
  text: string,
): Question {
  const { draft } = context;
  const { usual } = draft.remotes;
  const likely = [usual && draft.remotes.defaultBranch(usual), branch.ref && draft.upstream(branch.ref)?.tracking];
  const offers = [...new Set([...(argument === 'target' ? likely : []), ...draft.branches])]
    .flatMap((ref) => (ref && ref !== branch.ref && draft.refs.has(ref) ? shortName(ref) : []))
    .slice(0, MOST_OFFERS)
    .map((name) => ({ label: name, with: { [argument]: name } }));
  return new Question(text, offers, { asks: argument });
}

/** Offers origin/main for main where it has more commits, because people usually mean the latest one. */
export async function offerUpstream(context: Context, source: Source, argument: 'source' | 'target'): Promise<Offer[]> {
  const { draft, repository } = context;
  const tracking = source.ref && draft.upstream(source.ref)?.tracking;
  const tip = tracking && draft.refs.get(tracking);
  if (!tracking || !tip || (await isAncestor(repository, tip, source.tip))) return [];
  const name = shortName(tracking);
  context.report.note(`${name} has commits that your own ${source.name} lacks.`);
  return [{ label: `Use ${name} instead`, with: { [argument]: name } }];
}

/** True for histories with no commit in common, which are joined only once the user insists. */
export async function confirmUnrelated(context: Context, branch: BranchWithCommits, source: Source): Promise<boolean> {
  const { repository, decisions } = context;
  if (await mergeBase(repository, branch.tip, source.tip)) return false;
  if (repository.shallow.size > 0)
    throw new Refusal(
      `This shallow clone does not go back to where ${branch.name} and ${source.name} parted.`,
      'Run `git fetch --unshallow`, then ask again.',
    );
  if (decisions.unrelated === 'join') return true;
  throw new RefusalWithOffers(
    `${branch.name} and ${source.name} have unrelated histories: they share no commit.`,
    'That is usual for two projects that were started apart. Check that you mean these two.',
    [{ label: 'Join the two histories anyway', decisions: { unrelated: 'join' } }],
  );
}

export const isMerge = ({ parents }: Commit): boolean => parents.length > 1;

export async function isEmptyCommit({ repository }: Draft, commit: Commit): Promise<boolean> {
  return commit.tree === (await treeOf(repository, commit.parents[0]));
}
