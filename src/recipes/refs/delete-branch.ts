import { readCommit } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { BRANCHES, branchRef, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { branchesHeldElsewhere } from '../../git/worktrees.js';
import { branchToChange, headBranch } from '../../resolvers/branches.js';
import { findRef, findRevision } from '../../resolvers/commits.js';
import { type Context, isOwnEmail } from '../../resolvers/context.js';
import { Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { remoteTips } from '../../resolvers/remote-refs.js';
import type { RefSelection } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { joined } from '../../text/phrases.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { Handler } from '../recipe.js';
import { moveSettings } from '../remote/branch-settings.js';
import { deleteRefs, type FoundRef, findRefs, type RefKind } from './deletion.js';

const BRANCH: RefKind = { noun: 'branch', plural: 'branches', prefix: BRANCHES, deleteFlag: '-D' };
const MOST_OPTIONS = 3;

type Filters = Pick<Args<'delete_branch'>, 'merged' | 'target' | 'mine' | 'force'>;

export const deleteBranch: Handler<'delete_branch'> = async (context, args) => {
  const { draft } = context;
  const filters = { ...args, merged: args.merged ?? (args.target ? true : undefined) };
  const branches = args.branches ?? (filters.merged !== undefined || args.mine ? {} : await currentBranch(context));
  const matched = await findRefs(context, BRANCH, branches, args);
  const found = await filtered(context, await withoutSpared(context, matched, args.target), filters);
  const local = found.filter(({ isLocal }) => isLocal).map(({ ref }) => ref);
  if (local.some((ref) => ref === draft.head)) throw cannotDeleteCurrent(draft, branches, local);

  const published = local
    .flatMap((ref) => draft.upstream(ref) ?? [])
    .find(
      ({ remote, ref, tracking }) =>
        local.includes(ref) && draft.refs.has(tracking) && !draft.remotes.isProtected(remote, ref),
    );
  const outcome = await deleteRefs(context, BRANCH, found, args.force);
  for (const ref of local) moveSettings(draft, ref, null);
  if (!published || args.where || local.length < found.length) return outcome;
  const { remote } = published;
  const label = `Delete ${local.length === 1 ? 'it' : 'them'} on ${remote} too`;
  return {
    ...outcome,
    offers: [{ label, with: { branches: { names: local.map(shortName) }, where: 'both', remote } }],
  };
};

async function currentBranch(context: Context): Promise<RefSelection> {
  const { ref, name } = await branchToChange(context, undefined);
  if (ref) return { names: [name] };
  throw new Question('Which branch should I delete?', [], { asks: 'branch' });
}

/** The branch that others are merged into: the remote's default one, or with no remote, main or master. */
function defaultBranchOf({ remotes, refs }: Draft): RefName | undefined {
  return (
    (remotes.usual && remotes.defaultBranch(remotes.usual)) ||
    ['main', 'master'].map(branchRef).find((ref) => refs.has(ref))
  );
}

/** A pattern never matches a branch that is in use or protected, nor the one that the others are compared with. */
async function withoutSpared(context: Context, found: readonly FoundRef[], target?: string): Promise<FoundRef[]> {
  const { draft, repository, report } = context;
  const base = target && findRef(context, target);
  const inUse = [
    draft.head,
    defaultBranchOf(draft),
    base && (draft.remotes.behind(base)?.ref ?? base),
    ...(await branchesHeldElsewhere(repository)).keys(),
  ];
  const isSpared = ({ ref, isNamed }: FoundRef): boolean =>
    !isNamed && (inUse.includes(ref) || draft.remotes.names.some((remote) => draft.remotes.isProtected(remote, ref)));
  const spared = new Set(found.filter(isSpared).map(({ ref }) => shortName(ref)));
  if (spared.size > 0) report.note(`Left alone, as protected or in use: ${joined([...spared], 6)}`);
  return found.filter((each) => !isSpared(each));
}

async function filtered(
  context: Context,
  found: readonly FoundRef[],
  { merged, target, mine, force }: Filters,
): Promise<FoundRef[]> {
  const { draft, repository } = context;
  if (merged === undefined && !mine) return [...found];
  const kept: FoundRef[] = [];
  for (const remote of new Set(found.map((each) => each.remote))) {
    const group = found.filter((each) => each.remote === remote);
    const tips = remote
      ? await remoteTips(
          context,
          remote,
          group.map(({ ref }) => ref),
          force,
        )
      : draft.refs;
    const from = group.map(({ ref }) => tips.get(ref));
    const unmerged = new Set(
      merged === undefined
        ? []
        : await listCommits(repository, { from, not: await mergeTargets(context, remote, target) }),
    );
    for (const each of group) {
      const tip = tips.get(each.ref) as ObjectId;
      if (merged === unmerged.has(tip)) continue;
      const needsAuthor = mine && !each.isLocal;
      if (!needsAuthor || isOwnEmail(context, (await readCommit(repository, tip)).author.email)) kept.push(each);
    }
  }
  return kept;
}

/** A remote's branch counts as merged only once the merge has reached that remote. */
async function mergeTargets(
  context: Context,
  remote: string | undefined,
  target: string | undefined,
): Promise<(ObjectId | null | undefined)[]> {
  const { draft, report } = context;
  const here = headBranch(draft);
  const base = target ? findRef(context, target) : defaultBranchOf(draft);
  report.note(`"Merged" here means merged into ${target ?? shortName(base ?? here.name)}`);
  if (!base) return [await findRevision(context, here, target ?? 'HEAD')];
  const pushed = draft.remotes.branch(
    remote ?? draft.remotes.usual ?? '',
    draft.remotes.behind(base)?.ref ?? base,
  ).tracking;
  return [draft.tip(pushed), remote ? null : draft.tip(base)];
}

function cannotDeleteCurrent(draft: Draft, branches: RefSelection, deleted: readonly RefName[]): RefusalWithOffers {
  const preferred = defaultBranchOf(draft);
  const others = draft.branches
    .filter((ref) => !deleted.includes(ref))
    .sort((a, b) => Number(b === preferred) - Number(a === preferred));
  return new RefusalWithOffers(
    `You are on ${shortName(draft.head)}, and git cannot delete the branch that is checked out.`,
    others.length > 0 ? 'Switch to another branch first.' : 'Create another branch and switch to it first.',
    others
      .slice(0, MOST_OPTIONS)
      .map(shortName)
      .map((branch) => ({
        label: `Switch to ${branch}, then delete it`,
        first: [{ name: 'switch_branch', args: { branch } }],
        with: { branches },
      })),
  );
}
