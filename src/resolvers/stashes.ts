import { type Commit, readCommit, treeOf } from '../git/commits.js';
import type { ObjectId } from '../git/names.js';
import type { Repository } from '../git/repository.js';
import { diffTrees, editTree } from '../git/trees.js';
import type { StashEntry } from '../plan/state.js';
import { stashName } from '../specs/file-commands.js';
import { counted, shortened } from '../text/phrases.js';
import type { WorkingCopy } from '../workspace/view/working-copy.js';
import type { Context } from './context.js';
import { bestFitting, HALF_THE_WORDS, tellingWords } from './descriptions.js';
import { decide, type Offer, RefusalWithOffers } from './questions.js';

const MOST_OPTIONS = 8;

export interface Stash extends StashEntry {
  /** 0 is the newest. */
  number: number;
}

export interface StashContent {
  commit: Commit;
  /** The tree of the commit it was made on. */
  base: ObjectId;
  /** The tree of what was staged. */
  index: ObjectId;
  /** The tree of the files as they were, untracked ones included. */
  files: ObjectId;
  untracked: ReadonlySet<string>;
}

export const FIND_DROPPED: Offer = {
  label: 'Look for a dropped stash',
  instead: [{ name: 'recover', args: { lost: 'stash' } }],
};

export const describeStash = ({ number, message }: Stash): string => `${stashName(number)} "${shortened(message, 70)}"`;

export async function listStashes(copy: WorkingCopy): Promise<Stash[]> {
  return (await copy.stashes()).map((entry, number) => ({ ...entry, number }));
}

/** Each part narrows the other. */
export interface StashChoice {
  number?: number;
  message?: string;
}

export const fits = (stash: Stash, { number = stash.number, message = '' }: StashChoice): boolean =>
  stash.number === number && stash.message.toLowerCase().includes(message.toLowerCase());

/** The one stash with that number and those words; given neither, the newest. */
export function findStash(context: Context, stashes: readonly Stash[], choice: StashChoice): Stash {
  const { message, number = message === undefined ? 0 : undefined } = choice;
  if (stashes.length === 0)
    throw new RefusalWithOffers('You have no stashes.', 'One that was dropped can often be found again.', [
      FIND_DROPPED,
    ]);
  const exact = stashes.filter((stash) => fits(stash, { number, message }));
  const numbered = stashes.filter((stash) => fits(stash, { number }));
  const matches =
    exact.length > 0
      ? exact
      : bestFitting(numbered, tellingWords(message ?? ''), (stash) => stash.message, HALF_THE_WORDS);
  if (matches[0] && matches.length === 1) return matches[0];
  const missing = `${number === undefined ? 'stash' : stashName(number)}${message === undefined ? '' : ` called "${message}"`}`;
  const chosen = decide(context, `stash:${message ?? number}`, {
    text:
      matches.length > 0
        ? `${counted(matches.length, 'stash', 'stashes')} fit. Which do you mean?`
        : `There is no ${missing}\nDid you mean one of these?`,
    options: (matches.length > 0 ? matches : stashes)
      .slice(0, MOST_OPTIONS)
      .map((stash) => ({ label: describeStash(stash), value: stash.id })),
  });
  return stashes.find(({ id }) => id === chosen) as Stash;
}

/** A stash is a commit of the files, whose parents are HEAD, the index and, if it has any, the untracked files. */
export async function readStash(repository: Repository, { id }: StashEntry): Promise<StashContent> {
  const { objects } = repository;
  const commit = await readCommit(repository, id);
  const [head, index, untracked] = commit.parents;
  const added = await diffTrees(objects, objects.emptyTree, await treeOf(repository, untracked));
  return {
    commit,
    base: await treeOf(repository, head),
    index: await treeOf(repository, index),
    files: await editTree(objects, commit.tree, new Map(added.map(({ path, to }) => [path, to]))),
    untracked: new Set(added.map(({ path }) => path)),
  };
}
