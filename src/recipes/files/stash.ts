import { type Commit, readCommit, type Signature, signatureNow, writeCommit } from '../../git/commits.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import type { Status } from '../../git/status.js';
import { editTree, entriesAt } from '../../git/trees.js';
import { headBranch, requireCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { isPartial, stashWords } from '../../specs/file-commands.js';
import type { Args } from '../../specs/specs.js';
import { counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { mergeEntries } from '../../workspace/view/carry-files.js';
import { movedSubmodules, statusOf } from '../../workspace/view/draft-status.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Handler } from '../recipe.js';
import { resetToHead } from '../shared/discard.js';
import { signatureFor } from '../shared/identity.js';
import { isPlaceTaken } from '../shared/place-taken.js';
import {
  changedFiles,
  describeFiles,
  hasSwap,
  ignoredFiles,
  pickChanged,
  requireNoConflicts,
  uncommittedTies,
  untrackedFiles,
} from './changed-files.js';
import { filesInTheWay } from './in-the-way.js';

interface Stashed {
  head: Commit;
  status: Status;
  tracked: RepoPath[];
  untracked: RepoPath[];
}

export const stash: Handler<'stash'> = async (context, args, copy) => {
  const { draft, repository, report } = context;
  if (args.ignored && args.untracked === false)
    throw new Refusal(
      'Git stashes ignored files only along with the untracked ones.',
      'Stash both, or name the files.',
    );
  const head = await readCommit(repository, requireCommits(headBranch(draft)).tip);
  const status = await statusOf(draft, copy);
  requireNoConflicts(status);
  const changed = changedFiles(status, args.area);
  for (const path of await movedSubmodules(copy, status)) changed.delete(path);
  const allUntracked = untrackedFiles(status).filter((path) => !status.staged.has(path));
  const picked = await pickChanged(context, copy, args.files, {
    changed,
    untracked: args.ignored ? [...allUntracked, ...(await ignoredFiles(context))] : allUntracked,
    withUntracked: args.ignored || args.untracked,
    otherwise: 'has no changes to stash',
    ties: await uncommittedTies(context, copy, status, 'undo', args.files),
  });
  const tracked = picked.filter((path) => changed.has(path));
  // Putting a tracked file back removes what has taken its place, so that has to be in the stash too.
  const returning =
    args.area === 'unstaged' ? await copy.staged(tracked) : await entriesAt(repository.objects, head.tree, tracked);
  const displaced = await filesInTheWay(copy, returning);
  const paths = [...new Set([...picked, ...displaced])];
  const unasked = paths.slice(picked.length);
  const untracked = [...picked.filter((path) => !changed.has(path)), ...unasked];
  const taken = new Set(paths);
  const staying = allUntracked.filter((path) => !taken.has(path));
  const leavesUntracked = staying.length > 0 && untracked.length === unasked.length && !args.files?.paths && !args.area;
  const offers: Offer[] = leavesUntracked
    ? [
        {
          label: `Stash the ${counted(staying.length, 'untracked file')} too`,
          with: { untracked: true },
        },
      ]
    : [];
  const changes = args.area ? `${args.area} changes` : 'changes';
  if (paths.length === 0) {
    const why = leavesUntracked
      ? 'Git stashes untracked files only when asked.'
      : 'Say "status" to see where you stand.';
    throw new RefusalWithOffers(`There are no ${changes} to stash.`, why, offers);
  }

  const stashed = { head, status, tracked, untracked };
  const isPlain = displaced.length === 0 && !hasSwap(status, paths) && gitCanDoIt(args, stashed);
  await writeStash(context, args, copy, stashed);
  if (args.area === 'staged') await takeOutStaged(context, copy, stashed);
  else if (args.area === 'unstaged') await copy.checkOut(await copy.staged(tracked));
  else await resetToHead(context, copy, tracked);
  copy.setFiles(new Map(untracked.map((path) => [path, null])));
  for (const path of paths) copy.carried.add(path);

  report.note('Nothing is lost: say "pop the stash" to get the changes back.');
  if (leavesUntracked) report.note(`Untracked files stay: ${joined(staying)}`);
  if (unasked.length > 0) report.note(`In the stash too, as tracked files need the place: ${joined(unasked)}`);
  const words = stashWords({ ...args, untracked: untracked.length > 0 });
  return {
    summary: `stash the ${changes} in ${describeFiles(paths)}${args.message ? ` as "${args.message}"` : ''}`,
    commands: isPlain ? [git(...words, ...(isPartial(args.files) ? pathspecs(paths) : []))] : undefined,
    offers,
  };
};

/** `git stash` fails after `git add -N`, on a named file whose deletion is staged, and on --staged with anything more. */
function gitCanDoIt(args: Args<'stash'>, { status, tracked, untracked }: Stashed): boolean {
  if ([...status.unstaged.values()].includes('added')) return false;
  if (args.area === 'staged')
    return !isPartial(args.files) && untracked.length === 0 && !tracked.some((path) => status.unstaged.has(path));
  return !tracked.some(
    (path) => status.staged.get(path) === 'deleted' && (isPartial(args.files) || status.untracked.has(path)),
  );
}

/** Writes a stash as git does: a commit of the files, whose parents are HEAD, the index and the untracked files. */
async function writeStash(
  context: Context,
  args: Args<'stash'>,
  copy: WorkingCopy,
  { head, status, tracked, untracked }: Stashed,
): Promise<void> {
  const { draft, repository } = context;
  const { objects } = repository;
  const onlyStaged = args.area === 'staged';
  const index = await editTree(objects, head.tree, await copy.staged(onlyStaged ? tracked : status.staged.keys()));
  const withFiles = async (tree: ObjectId, paths: RepoPath[]): Promise<ObjectId> =>
    editTree(objects, tree, await copy.working(paths, { store: true }));
  const [author, committer] = [await stashSignature(context, 'author'), await stashSignature(context, 'committer')];
  const write = (tree: ObjectId, parents: ObjectId[], message: string): ObjectId =>
    writeCommit(repository, { tree, parents, author, committer, message: Buffer.from(message.replaceAll('\0', '')) });

  const branch = headBranch(draft);
  const branchName = branch.ref ? branch.name : '(no branch)';
  const place = `${branchName}: ${await repository.text(['rev-parse', '--short', head.id])} ${head.subject}`;
  const parents = [head.id, write(index, [head.id], `index on ${place}\n`)];
  if (untracked.length > 0)
    parents.push(write(await withFiles(objects.emptyTree, untracked), [], `untracked files on ${place}\n`));
  const message = args.message ? `On ${branchName}: ${args.message}` : `WIP on ${place}`;
  // As in git, a new file that was staged and then deleted stays among the files, or a pop would lose it.
  const isOnlyStaged = (path: RepoPath): boolean =>
    status.staged.get(path) === 'added' && status.unstaged.get(path) === 'deleted' && !isPlaceTaken(copy, path);
  const id = write(
    onlyStaged
      ? index
      : await withFiles(
          index,
          tracked.filter((path) => !isOnlyStaged(path)),
        ),
    parents,
    message,
  );
  // The same work stashed twice in one second is one commit, which a reflog does not list twice in a row.
  const older = await copy.stashes();
  if (older[0]?.id !== id) copy.stash.write([['stash', [{ id, message: message.replace(/[\s\0]+/g, ' ') }, ...older]]]);
}

/** Git stashes even for someone who has not told it their name. */
function stashSignature(context: Context, role: 'author' | 'committer'): Promise<Signature> {
  return signatureFor(context, role).catch((error: unknown) => {
    if (error instanceof Refusal) return signatureNow('git stash', 'git@stash');
    throw error;
  });
}

/** Takes the staged changes out of the index and the files, and leaves the unstaged ones. */
async function takeOutStaged({ repository }: Context, copy: WorkingCopy, { head, tracked }: Stashed): Promise<void> {
  const committed = await entriesAt(repository.objects, head.tree, tracked);
  const [staged, working] = [await copy.staged(tracked), await copy.working(tracked, { store: true })];
  const files: Entries = new Map();
  for (const [path, theirs] of committed) {
    const left = await mergeEntries(repository, {
      base: staged.get(path) ?? null,
      ours: working.get(path) ?? null,
      theirs,
    });
    if (left === undefined) {
      throw new RefusalWithOffers(
        `The unstaged changes in ${path} build on the staged ones, so I cannot stash one without the other.`,
        'Stash both, or commit the staged ones.',
        [{ label: 'Stash the unstaged changes too', with: { area: undefined } }],
      );
    }
    files.set(path, left);
  }
  await copy.checkOut(files);
  await copy.stage(committed);
}
