import { readCommit } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { BRANCHES, branchRef, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { branchesHeldElsewhere } from '../../git/worktrees.js';
import { branchToChange, headBranch } from '../../resolvers/branches.js';
import { findRef, findRevision } from '../../resolvers/commits.js';
import { type Context, isOwnEmail } from '../../resolvers/context.js';
import { type Offer, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { remoteTips } from '../../resolvers/remote-refs.js';
import { joined } from '../../text/phrases.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { Recipe } from '../recipe.js';
import { moveSettings } from '../remote/branch-settings.js';
import { type Copy, deleteCopies, findCopies, type Kind } from './deletion.js';

const BRANCH: Kind = { noun: 'branch', plural: 'branches', prefix: BRANCHES, deleteFlag: '-D' };
const MOST_OPTIONS = 3;

export const deleteBranch: Recipe = {
  async plan(context) {
    const { intent, draft } = context;
    const names = await namesAsked(context);
    const copies = await narrowed(context, await withoutSpared(context, await findCopies(context, BRANCH, names)));
    const own = copies.filter(({ remote }) => !remote && !draft.hosted).map(({ ref }) => ref);
    if (own.some((ref) => ref === draft.head)) throw standingOnIt(context, names, own);

    const published = own
      .flatMap((ref) => draft.upstream(ref) ?? [])
      .filter(
        ({ remote, ref, tracking }) =>
          own.includes(ref) && draft.refs.has(tracking) && !draft.remotes.isProtected(remote, ref),
      );
    const outcome = await deleteCopies(context, BRANCH, copies);
    for (const ref of own) moveSettings(draft, ref, null);
    const [copy] = published;
    const offers: Offer[] =
      copy && !intent.where && own.length === copies.length
        ? [
            {
              label: `Delete ${own.length === 1 ? 'it' : 'them'} on ${copy.remote} too`,
              instead: [{ ...intent, names: own.map(shortName), where: 'both', remote: copy.remote }],
            },
          ]
        : [];
    return { ...outcome, offers };
  },
};

async function namesAsked(context: Context): Promise<string[]> {
  const { intent } = context;
  if (intent.names) return intent.names;
  if (!intent.branch && (intent.all || intent.merged !== undefined || intent.except || intent.mine)) return ['*'];
  const { ref } = intent.branch ? { ref: intent.branch } : await branchToChange(context, context.intent.branch);
  if (ref) return [shortName(ref)];
  throw new Question('Which branch should I delete?', [], { asks: 'branch' });
}

/** The branch that others are merged into: the remote's default one, or with no remote, main or master. */
function trunkOf({ remotes, refs }: Draft): RefName | undefined {
  return (
    (remotes.usual && remotes.defaultBranch(remotes.usual)) ||
    ['main', 'master'].map(branchRef).find((ref) => refs.has(ref))
  );
}

/** A pattern never sweeps up a branch that is in use or protected, nor the one that the others are compared with. */
async function withoutSpared(context: Context, copies: readonly Copy[]): Promise<Copy[]> {
  const { intent, draft, repository, report } = context;
  const base = intent.target && findRef(context, intent.target);
  const inUse = [
    draft.head,
    trunkOf(draft),
    base && (draft.remotes.behind(base)?.ref ?? base),
    ...(await branchesHeldElsewhere(repository)).keys(),
  ];
  const isSpared = ({ ref, isNamed }: Copy): boolean =>
    !isNamed && (inUse.includes(ref) || draft.remotes.names.some((remote) => draft.remotes.isProtected(remote, ref)));
  const spared = new Set(copies.filter(isSpared).map(({ ref }) => shortName(ref)));
  if (spared.size > 0) report.note(`Left alone, as protected or in use: ${joined([...spared], 6)}`);
  return copies.filter((copy) => !isSpared(copy));
}

/** Keeps to the merged or unmerged ones, and on a remote to "my" ones, where the request says so. */
async function narrowed(context: Context, copies: readonly Copy[]): Promise<Copy[]> {
  const { intent, draft, repository } = context;
  if (intent.merged === undefined && !intent.mine) return [...copies];
  const kept: Copy[] = [];
  for (const remote of new Set(copies.map((copy) => copy.remote))) {
    const group = copies.filter((copy) => copy.remote === remote);
    const tips = remote
      ? await remoteTips(
          context,
          remote,
          group.map(({ ref }) => ref),
        )
      : draft.refs;
    const from = group.map(({ ref }) => tips.get(ref));
    const unmerged = new Set(
      intent.merged === undefined
        ? []
        : await listCommits(repository, { from, not: await mergeTargets(context, remote) }),
    );
    for (const copy of group) {
      const tip = tips.get(copy.ref) as ObjectId;
      if (intent.merged === unmerged.has(tip)) continue;
      const needsAuthor = intent.mine && (remote || draft.hosted);
      if (!needsAuthor || isOwnEmail(context, (await readCommit(repository, tip)).author.email)) kept.push(copy);
    }
  }
  return kept;
}

/** A remote's branch counts as merged only once the merge has reached that remote. */
async function mergeTargets(context: Context, remote: string | undefined): Promise<(ObjectId | null | undefined)[]> {
  const { intent, draft, report } = context;
  const here = headBranch(draft);
  const base = intent.target ? findRef(context, intent.target) : trunkOf(draft);
  const note = `"Merged" here means merged into ${intent.target ?? shortName(base ?? here.name)}`;
  report.note(note);
  if (!base) return [await findRevision(context, here, intent.target ?? 'HEAD')];
  const pushed = draft.remotes.branch(
    remote ?? draft.remotes.usual ?? '',
    draft.remotes.behind(base)?.ref ?? base,
  ).tracking;
  return [draft.tip(pushed), remote ? null : draft.tip(base)];
}

function standingOnIt({ intent, draft }: Context, names: string[], doomed: readonly RefName[]): RefusalWithOffers {
  const trunk = trunkOf(draft);
  const others = draft.branches
    .filter((ref) => !doomed.includes(ref))
    .sort((a, b) => Number(b === trunk) - Number(a === trunk));
  return new RefusalWithOffers(
    `You are on ${shortName(draft.head)}, and git cannot delete the branch that is checked out.`,
    others.length > 0 ? 'Switch to another branch first.' : 'Create another branch and switch to it first.',
    others
      .slice(0, MOST_OPTIONS)
      .map(shortName)
      .map((branch) => ({
        label: `Switch to ${branch}, then delete it`,
        instead: [
          { name: 'switch_branch', branch },
          { ...intent, names },
        ],
      })),
  );
}
