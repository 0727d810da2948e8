import { abbreviated, branchRef, type RefName, shortName } from '../../git/names.js';
import { branchToChange, findBranch, requireFreeRef } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { remoteRefs, remoteTip } from '../../resolvers/remote-refs.js';
import { namedOnRemote, publishedRemoteOf, trackingName } from '../../resolvers/which-remote.js';
import type { Args } from '../../specs/specs.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Handler, Outcome } from '../recipe.js';
import { moveSettings, track } from '../remote/branch-settings.js';
import { existingOnRemote, remoteBranchNamed } from '../remote/destination.js';
import { pushCommand } from '../remote/push-rules.js';
import type { Scope } from './scope.js';
import { scopeOf } from './scope.js';

type RenameArgs = Args<'rename_branch'>;

export const renameBranch: Handler<'rename_branch'> = async (context, args) => {
  const { draft } = context;
  const { branch, remote, newName } = args;
  const scope = scopeOf(draft, args, branch);
  if (!scope.own && branch && !findBranch(draft, branch))
    return renameOnRemote(context, remoteBranchNamed(context, branch, remote), newName);
  const qualified = scope.remote && branch && namedOnRemote(draft, branch);
  const { ref } = await branchToChange(context, qualified ? shortName(qualified.ref) : branch);
  if (!ref)
    throw new Refusal(
      'You are on a detached HEAD, so there is no branch to rename.',
      'Name the branch, or create one here.',
    );
  if (!scope.remote) return renameOwn(context, ref, args, scope);

  const published = qualified || remoteBranchNamed(context, shortName(ref), remote, publishedRemoteOf(draft, ref));
  const here = scope.own ? await renameOwn(context, ref, args, scope) : undefined;
  const there = await renameOnRemote(context, published, newName);
  if (!here) return there;
  return {
    ...there,
    summary: `${here.summary}, here and on ${published.remote}`,
    commands: [here, there].flatMap(({ commands }) => commands ?? []),
  };
};

function requireNewName(old: RefName, newName: string | undefined): string {
  if (!newName) throw new Question(`What should ${shortName(old)} be called?`, [], { asks: 'newName' });
  if (branchRef(newName) === old) throw new Refusal(`It is already called ${newName}`, 'Give another name.');
  return newName;
}

const REMOTE_WARNING =
  'On a remote, a rename makes a new branch and deletes the old one. A host may close the pull requests of the old one.';

async function renameOwn(context: Context, old: RefName, args: RenameArgs, scope: Scope): Promise<Outcome> {
  const { draft, report } = context;
  const ref = requireFreeRef(context, branchRef(requireNewName(old, args.newName)));
  const [from, to] = [shortName(old), shortName(ref)];
  const upstream = draft.upstream(old);
  draft.setRef(ref, draft.tip(old));
  draft.setRef(old, null);
  if (draft.head === old) draft.head = ref;
  const summary = `rename ${from} to ${to}`;
  report.discussed.branch = ref;
  if (scope.ownIsRemote) return { summary, warnings: [REMOTE_WARNING] };
  moveSettings(draft, old, ref);
  draft.setReflog(ref, await draft.reflog(old));
  const isPublished = upstream?.ref === old && draft.refs.has(upstream.tracking) && !args.where && !args.remote;
  if (isPublished) report.note(`${trackingName(upstream)} keeps its name, and ${to} goes on tracking it.`);
  return {
    summary,
    commands: [git('branch', '-m', from, to)],
    offers:
      isPublished && !draft.remotes.isProtected(upstream.remote, old)
        ? [{ label: `Rename it on ${upstream.remote} too`, with: { where: 'both' } }]
        : [],
  };
}

async function renameOnRemote(context: Context, named: RemoteBranch, newName: string | undefined): Promise<Outcome> {
  const { draft } = context;
  const { remote } = named;
  const old = await existingOnRemote(context, named);
  const renamed = remoteBranchNamed(context, `${remote}/${requireNewName(old.ref, newName).replace(`${remote}/`, '')}`);
  if ((await remoteRefs(context, remote)).has(renamed.ref))
    throw new Question(
      `There is already a branch called ${trackingName(renamed)}\nWhat should it be called instead?`,
      [],
      {
        asks: 'newName',
      },
    );
  const tip = await remoteTip(context, remote, old.ref);
  draft.setRemoteRef(remote, renamed.ref, null, tip);
  draft.setRemoteRef(remote, old.ref, tip, null);
  const followers = draft.branches.filter((branch) => draft.pulledFrom(branch)?.tracking === old.tracking);
  for (const branch of followers) track(draft, branch, renamed);
  return {
    summary: `rename ${trackingName(old)} to ${trackingName(renamed)}`,
    commands: [
      pushCommand(draft, remote, [`${tip ? abbreviated(tip) : ''}:${renamed.ref}`, `:${old.ref}`], ['--atomic']),
      ...followers.map((branch) =>
        draft.upstream(branch)
          ? git('branch', `--set-upstream-to=${trackingName(renamed)}`, shortName(branch))
          : git('config', `branch.${shortName(branch)}.merge`, renamed.ref),
      ),
    ],
    warnings: [REMOTE_WARNING],
  };
}
