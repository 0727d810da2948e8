import { abbreviated, branchRef, isBranch, type RefName, shortName } from '../../git/names.js';
import { askWhichRef, branchToChange, findBranch, freeRef } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { remoteRefs, remoteTip } from '../../resolvers/remote-refs.js';
import { namedOnRemote, placeOf, remoteOfCopy } from '../../resolvers/which-remote.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Outcome, Recipe } from '../recipe.js';
import { moveSettings, track } from '../remote/branch-settings.js';
import { remoteBranchNamed } from '../remote/destination.js';
import { pushCommand } from '../remote/push-rules.js';
import { placesOf } from './places.js';

export const renameBranch: Recipe = {
  async plan(context) {
    const { intent, draft } = context;
    const places = placesOf(context, intent.branch);
    if (!places.own && intent.branch && !findBranch(draft, intent.branch))
      return renameOnRemote(context, remoteBranchNamed(context, intent.branch));
    const name = places.remote && intent.branch && namedOnRemote(draft, intent.branch);
    const { ref } = await branchToChange(context, name ? shortName(name.ref) : intent.branch);
    if (!ref)
      throw new Refusal(
        'You are on a detached HEAD, so there is no branch to rename.',
        'Name the branch, or create one here.',
      );
    if (!places.remote) return renameHere(context, ref);

    const copy = name || remoteBranchNamed(context, shortName(ref), remoteOfCopy(draft, ref));
    const here = places.own ? await renameHere(context, ref) : undefined;
    const there = await renameOnRemote(context, copy);
    if (!here) return there;
    return {
      ...there,
      summary: `${here.summary}, here and on ${copy.remote}`,
      commands: [here, there].flatMap(({ commands }) => commands ?? []),
    };
  },
};

function newName({ intent }: Context, old: RefName): string {
  if (!intent.newName) throw new Question(`What should ${shortName(old)} be called?`, [], { asks: 'newName' });
  if (branchRef(intent.newName) === old)
    throw new Refusal(`It is already called ${intent.newName}`, 'Give another name.');
  return intent.newName;
}

const REMOTE_WARNING =
  'On a remote, a rename makes a new branch and deletes the old one. A host may close the pull requests of the old one.';

async function renameHere(context: Context, old: RefName): Promise<Outcome> {
  const { intent, draft, report } = context;
  const ref = freeRef(context, branchRef(newName(context, old)));
  const [from, to] = [shortName(old), shortName(ref)];
  const upstream = draft.upstream(old);
  draft.setRef(ref, draft.tip(old));
  draft.setRef(old, null);
  if (draft.head === old) draft.head = ref;
  const summary = `rename ${from} to ${to}`;
  if (draft.hosted) {
    report.discussed.branch = ref;
    return { summary, warnings: [REMOTE_WARNING] };
  }
  moveSettings(draft, old, ref);
  draft.setReflog(ref, await draft.reflog(old));
  const hasCopy = upstream?.ref === old && draft.refs.has(upstream.tracking) && !intent.where && !intent.remote;
  if (hasCopy) context.report.note(`${placeOf(upstream)} keeps its name, and ${to} goes on tracking it.`);
  return {
    summary,
    commands: [git('branch', '-m', from, to)],
    offers:
      hasCopy && !draft.remotes.isProtected(upstream.remote, old)
        ? [{ label: `Rename it on ${upstream.remote} too`, instead: [{ ...intent, where: 'both' }] }]
        : [],
  };
}

async function renameOnRemote(context: Context, named: RemoteBranch): Promise<Outcome> {
  const { draft } = context;
  const { remote } = named;
  const there = await remoteRefs(context, remote);
  const old = there.has(named.ref)
    ? named
    : draft.remotes.branch(
        remote,
        askWhichRef(context, shortName(named.ref), [...there.keys()].filter(isBranch), `branch on ${remote}`),
      );
  const renamed = remoteBranchNamed(context, `${remote}/${newName(context, old.ref).replace(`${remote}/`, '')}`);
  if (there.has(renamed.ref))
    throw new Question(`There is already a branch called ${placeOf(renamed)}\nWhat should it be called instead?`, [], {
      asks: 'newName',
    });
  const tip = await remoteTip(context, remote, old.ref);
  draft.setRemoteRef(remote, renamed.ref, null, tip);
  draft.setRemoteRef(remote, old.ref, tip, null);
  const followers = draft.branches.filter((branch) => draft.pulledFrom(branch)?.tracking === old.tracking);
  for (const branch of followers) track(draft, branch, renamed);
  return {
    summary: `rename ${placeOf(old)} to ${placeOf(renamed)}`,
    commands: [
      pushCommand(draft, remote, [`${tip ? abbreviated(tip) : ''}:${renamed.ref}`, `:${old.ref}`], ['--atomic']),
      ...followers.map((branch) =>
        draft.upstream(branch)
          ? git('branch', `--set-upstream-to=${placeOf(renamed)}`, shortName(branch))
          : git('config', `branch.${shortName(branch)}.merge`, renamed.ref),
      ),
    ],
    warnings: [REMOTE_WARNING],
  };
}
