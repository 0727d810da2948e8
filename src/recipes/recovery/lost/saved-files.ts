import { treeOf } from '../../../git/commits.js';
import { type ObjectId, type RepoPath, shortId } from '../../../git/names.js';
import { entriesAt, readTree } from '../../../git/trees.js';
import { objectsOf } from '../../../git/unreachable.js';
import type { Plan } from '../../../plan/plan.js';
import { changesIn, headCommitIn } from '../../../plan/state.js';
import { ago, counted, joined, shortened } from '../../../text/phrases.js';
import { type Entries, type Files, stagedEntry, type WorkingCopy } from '../../../workspace/view/working-copy.js';
import type { Outcome } from '../../recipe.js';
import { reverseFiles } from '../../reversal/working-copy.js';
import type { Search } from './candidate.js';
import { fileTest } from './filter.js';
import type { PinnedOperation } from './pinned.js';
import { namelessPath, restoreNameless } from './staged-blobs.js';

const COMMITS_COMPARED = 1000;

/** Uncommitted content that an operation threw away, and that its pins have kept. */
export interface SavedFiles {
  key: string;
  label: string;
  /** When it was thrown away, in seconds since 1970. Where that is not known, now. */
  time: number;
  /** False where the user may still have it, or had only staged it. */
  isLikely: boolean;
  restore(): Promise<Outcome>;
}

/** What the pins hold of operations that undo cannot reach from here, newest first. */
export async function savedFiles(search: Search): Promise<SavedFiles[]> {
  const copy = search.draft.workingCopy;
  if (!copy) return [];
  const hasNameless = search.pinned.some(({ plan }) => !plan);
  // Pins with no description hold each file's old and new content, unlabelled. Content that is in a commit is not lost.
  const revisions = ['--branches', '--indexed-objects', `--max-count=${COMMITS_COMPARED}`];
  const committed = new Set(hasNameless ? await objectsOf(search.repository, revisions) : []);
  const found: (SavedFiles | undefined)[] = [];
  for (const pinned of search.pinned) {
    found.push(
      await (pinned.plan
        ? namedFiles(search, copy, pinned, pinned.plan)
        : namelessFiles(search, copy, pinned, committed)),
    );
  }
  return found.filter((saved) => saved !== undefined);
}

async function namedFiles(
  search: Search,
  copy: WorkingCopy,
  { number, at, isInOtherWorktree }: PinnedOperation,
  plan: Plan,
): Promise<SavedFiles | undefined> {
  const lost = await lostPaths(search, copy, plan);
  const paths = [...new Set([...lost.files, ...lost.staged])].filter(fileTest(search.wanted.files));
  if (paths.length === 0) return undefined;
  const origin = `${shortened(plan.summary, 60)}${at ? `, ${ago(at / 1000)}` : ''}${isInOtherWorktree ? ', in another worktree' : ''}`;
  return {
    key: `pins ${number} ${at}`,
    label: `Bring back what I saved of ${joined(paths, 3)} (${origin})`,
    time: (at ?? Date.now()) / 1000,
    isLikely: !isInOtherWorktree && lost.files.length > 0,
    async restore() {
      const selected = new Set(paths);
      const others = [...plan.before.files.keys(), ...plan.before.index.keys()].filter((path) => !selected.has(path));
      search.report.note(`Found: the copy that I saved before an earlier operation (${origin})`);
      await reverseFiles(search, copy, await withoutAbsentFiles(copy, plan), new Set(others));
      return { summary: `bring back your uncommitted work in ${joined(paths)}` };
    },
  };
}

/** A file that this checkout lacks has nothing to merge with, so the saved copy comes back whole, and unstaged. */
async function withoutAbsentFiles(copy: WorkingCopy, plan: Plan): Promise<Plan> {
  const after = { ...plan.after, files: new Map(plan.after.files), index: new Map(plan.after.index) };
  for (const [path, file] of await copy.files.read(after.files.keys())) {
    if (file || !after.files.get(path)) continue;
    after.files.set(path, null);
    after.index.delete(path);
  }
  return { ...plan, after };
}

/** The paths whose old content is in no commit on either side of the plan, and is not in the index or the files now. */
async function lostPaths(
  search: Search,
  copy: WorkingCopy,
  plan: Plan,
): Promise<Record<'files' | 'staged', RepoPath[]>> {
  const { repository, draft } = search;
  const isStashed = changesIn(plan, 'stashes').some(({ from, to }) => to.length > from.length);
  const [files, index] = isStashed ? [[], []] : [changesIn(plan, 'files'), changesIn(plan, 'index')];
  const paths = [...new Set([...files, ...index].map(({ key }) => key))];
  if (paths.length === 0) return { files: [], staged: [] };
  const committed = async (commit: ObjectId | null | undefined): Promise<Entries> =>
    // A commit that the operation did not move from or to has no pin, and may have been collected.
    commit && (await repository.objects.info(commit))
      ? entriesAt(repository.objects, await treeOf(repository, commit), paths)
      : new Map();
  const [from, to] = [headCommitIn(plan.before), headCommitIn(plan.after)];
  const [before, after, now] = [await committed(from), await committed(to), await committed(draft.headCommit)];
  const isIn = (places: readonly Entries[], path: RepoPath, id: ObjectId | undefined): boolean =>
    !id || places.some((kept) => kept.get(path)?.id === id);
  const unsure = files.filter(({ key, from }) => !isIn([before, after], key, from?.blob));
  const asCommitted = (side: 'from' | 'to'): Promise<Entries> =>
    copy.asEntries(new Map(unsure.map((change) => [change.key, change[side]])) as Files);
  const [old, written] = [await asCommitted('from'), await asCommitted('to')];
  const stagedOnly = index.filter(({ key, from }) => !isIn([before, after], key, stagedEntry(from)?.id));
  const suspects = [...unsure, ...stagedOnly].map(({ key }) => key);
  const places = [before, after, now, await copy.staged(suspects), await copy.working(suspects)];
  // When HEAD moves, edits are merged into the new files, which then differ from the new commit's.
  const isCarried = (path: RepoPath): boolean => from !== to && !isIn([after], path, written.get(path)?.id);
  return {
    files: unsure.map(({ key }) => key).filter((path) => !isIn(places, path, old.get(path)?.id) && !isCarried(path)),
    staged: stagedOnly.flatMap(({ key, from }) =>
      isIn(places, key, stagedEntry(from)?.id) || isCarried(key) ? [] : key,
    ),
  };
}

async function namelessFiles(
  search: Search,
  copy: WorkingCopy,
  { number, at, pins }: PinnedOperation,
  committed: ReadonlySet<ObjectId>,
): Promise<SavedFiles | undefined> {
  const { objects } = search.repository;
  const blobs: ObjectId[] = [];
  for (const pin of pins.values()) {
    if ((await objects.typeOf(pin)) !== 'tree') continue;
    for (const [name, { id }] of await readTree(objects, pin)) if (name === id && !committed.has(id)) blobs.push(id);
  }
  const back = await copy.files.read(blobs.map(namelessPath));
  const lost = blobs.filter((id) => back.get(namelessPath(id))?.blob !== id);
  if (lost.length === 0) return undefined;
  const files = counted(lost.length, 'file');
  return {
    key: `pins ${number} ${shortId(lost[0] as ObjectId)}`,
    label: `Bring back ${files} that I saved in operation ${number} of an earlier journal`,
    time: (at ?? Date.now()) / 1000,
    isLikely: true,
    async restore() {
      search.report.note(
        'I kept the content, but the names went with my journal, so look through these and move what you need.',
      );
      const folder = await restoreNameless(
        search,
        lost.map((id) => ({ id })),
      );
      return { summary: `bring back ${files} that I saved in operation ${number}, in the folder ${folder}` };
    },
  };
}
