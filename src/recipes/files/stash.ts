import { type Commit, readCommit, type Signature, signatureNow, writeCommit } from '../../git/commits.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import type { Status } from '../../git/status.js';
import { editTree, entriesAt } from '../../git/trees.js';
import type { Intent } from '../../language/intent.js';
import { headBranch, requireCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { filesIn } from '../../translation/selections.js';
import { mergeEntries } from '../../workspace/view/carry-files.js';
import { movedSubmodules, statusOf } from '../../workspace/view/draft-status.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Recipe } from '../recipe.js';
import { resetToHead } from '../shared/discard.js';
import { signatureFor } from '../shared/identity.js';
import { isPlaceTaken } from '../shared/place-taken.js';
import {
  changedFiles,
  describeFiles,
  hasSwap,
  ignoredFiles,
  isSelective,
  looseFiles,
  pathsAtHome,
  pickChanged,
  requireNoConflicts,
  uncommittedTies,
} from './choose.js';
import { filesInTheWay } from './in-the-way.js';

interface Stashed {
  head: Commit;
  status: Status;
  tracked: RepoPath[];
  untracked: RepoPath[];
}

export const stash: Recipe = {
  async planInCheckout(context, copy) {
    const { intent, draft, repository, report } = context;
    const head = await readCommit(repository, requireCommits(headBranch(draft)).tip);
    const status = await statusOf(draft, copy);
    requireNoConflicts(status);
    const changed = changedFiles(status, intent.area);
    for (const path of await movedSubmodules(copy, status)) changed.delete(path);
    const loose = looseFiles(status).filter((path) => !status.staged.has(path));
    const picked = await pickChanged(
      { ...context, intent: { ...intent, untracked: intent.untracked ?? intent.ignored } },
      copy,
      {
        changed,
        loose: intent.ignored ? [...loose, ...(await ignoredFiles(context))] : loose,
        otherwise: 'has no changes to stash',
        ties: await uncommittedTies(context, copy, status, 'undo', filesIn(context.intent)),
      },
    );
    const tracked = picked.filter((path) => changed.has(path));
    // Putting a tracked file back removes what has taken its place, so that has to be in the stash too.
    const returning =
      intent.area === 'unstaged' ? await copy.staged(tracked) : await entriesAt(repository.objects, head.tree, tracked);
    const displaced = await filesInTheWay(copy, returning);
    const paths = [...new Set([...picked, ...displaced])];
    const unasked = paths.slice(picked.length);
    const untracked = [...picked.filter((path) => !changed.has(path)), ...unasked];
    const taken = new Set(paths);
    const staying = loose.filter((path) => !taken.has(path));
    const leavesLoose = staying.length > 0 && untracked.length === unasked.length && !intent.files && !intent.area;
    const offers: Offer[] = leavesLoose
      ? [
          {
            label: `Stash the ${counted(staying.length, 'untracked file')} too`,
            instead: [{ ...intent, untracked: true }],
          },
        ]
      : [];
    const changes = intent.area ? `${intent.area} changes` : 'changes';
    if (paths.length === 0) {
      const why = leavesLoose ? 'Git stashes untracked files only when asked.' : 'Say "status" to see where you stand.';
      throw new RefusalWithOffers(`There are no ${changes} to stash.`, why, offers);
    }

    const stashed = { head, status, tracked, untracked };
    const isPlain = displaced.length === 0 && !hasSwap(status, paths) && gitCanDoIt(intent, stashed);
    await record(context, copy, stashed);
    if (intent.area === 'staged') await takeOutStaged(context, copy, stashed);
    else if (intent.area === 'unstaged') await copy.checkOut(await copy.staged(tracked));
    else await resetToHead(context, copy, tracked);
    copy.setFiles(new Map(untracked.map((path) => [path, null])));
    for (const path of paths) copy.carried.add(path);

    report.note('Nothing is lost: say "pop the stash" to get the changes back.');
    if (leavesLoose) report.note(`Untracked files stay: ${joined(staying)}`);
    if (unasked.length > 0) report.note(`In the stash too, as tracked files need the place: ${joined(unasked)}`);
    const words = options({ ...intent, untracked: untracked.length > 0 });
    return {
      summary: `stash the ${changes} in ${describeFiles(paths)}${intent.message ? ` as "${intent.message}"` : ''}`,
      commands: isPlain ? [git(...words, ...(isSelective(intent) ? pathspecs(paths) : []))] : undefined,
      offers,
    };
  },

  atHome: (intent) => [git(...options(intent), ...(isSelective(intent) ? pathsAtHome(intent) : []))],
};

function options({ area, untracked, ignored, message }: Intent): string[] {
  return [
    'stash',
    'push',
    ...(area ? [area === 'staged' ? '--staged' : '--keep-index'] : []),
    ...(ignored ? ['--all'] : untracked ? ['--include-untracked'] : []),
    ...(message ? ['-m', message] : []),
  ];
}

/** `git stash` fails on an intention to add, on a named file whose deletion is staged, and on --staged with more. */
function gitCanDoIt(intent: Intent, { status, tracked, untracked }: Stashed): boolean {
  if ([...status.unstaged.values()].includes('added')) return false;
  if (intent.area === 'staged')
    return !isSelective(intent) && untracked.length === 0 && !tracked.some((path) => status.unstaged.has(path));
  return !tracked.some(
    (path) => status.staged.get(path) === 'deleted' && (isSelective(intent) || status.untracked.has(path)),
  );
}

/** Puts git's own structure on the list: a commit of the files, whose parents are HEAD, the index and the untracked files. */
async function record(
  context: Context,
  copy: WorkingCopy,
  { head, status, tracked, untracked }: Stashed,
): Promise<void> {
  const { intent, draft, repository } = context;
  const { objects } = repository;
  const onlyStaged = intent.area === 'staged';
  const index = await editTree(objects, head.tree, await copy.staged(onlyStaged ? tracked : status.staged.keys()));
  const withFiles = async (tree: ObjectId, paths: RepoPath[]): Promise<ObjectId> =>
    editTree(objects, tree, await copy.working(paths, { store: true }));
  const [author, committer] = [await signer(context, 'author'), await signer(context, 'committer')];
  const write = (tree: ObjectId, parents: ObjectId[], message: string): ObjectId =>
    writeCommit(repository, { tree, parents, author, committer, message: Buffer.from(message.replaceAll('\0', '')) });

  const line = headBranch(draft);
  const branch = line.ref ? line.name : '(no branch)';
  const place = `${branch}: ${await repository.text(['rev-parse', '--short', head.id])} ${head.subject}`;
  const parents = [head.id, write(index, [head.id], `index on ${place}\n`)];
  if (untracked.length > 0)
    parents.push(write(await withFiles(objects.emptyTree, untracked), [], `untracked files on ${place}\n`));
  const message = intent.message ? `On ${branch}: ${intent.message}` : `WIP on ${place}`;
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
function signer(context: Context, role: 'author' | 'committer'): Promise<Signature> {
  return signatureFor(context, role).catch((error: unknown) => {
    if (error instanceof Refusal) return signatureNow('git stash', 'git@stash');
    throw error;
  });
}

/** Takes the staged changes out of the index and the files, and leaves the unstaged ones. */
async function takeOutStaged(
  { repository, intent }: Context,
  copy: WorkingCopy,
  { head, tracked }: Stashed,
): Promise<void> {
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
        [{ label: 'Stash the unstaged changes too', instead: [{ ...intent, area: undefined }] }],
      );
    }
    files.set(path, left);
  }
  await copy.checkOut(files);
  await copy.stage(committed);
}
