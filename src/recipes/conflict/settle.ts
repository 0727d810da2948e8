import { createHash } from 'node:crypto';
import { readSmallBlob } from '../../git/large-blobs.js';
import type { Conflict, MergeResult } from '../../git/merge.js';
import { mergeBlobs } from '../../git/merge-file.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import { editTree, entriesAt, isRegularFile, sameEntry, type TreeEntry } from '../../git/trees.js';
import { type Block, list } from '../../reply/blocks.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { capped, joined } from '../../text/phrases.js';
import type { Outcome } from '../recipe.js';
import { excerptOf } from './excerpts.js';
import { type Recorded, recordedFor } from './rerere.js';

export type Side = 'ours' | 'theirs';

/** A merge that may have conflicts, with what is needed to ask the user about them. */
export interface MergeAttempt {
  /** What conflicts, to open a sentence: `Replaying 1a2b3c4 "Use port 80" onto main`. */
  what: string;
  /** The sides as the user knows them: by branch, never as ours and theirs. */
  names: Record<Side, string>;
  result: MergeResult;
  recorded?: Recorded;
  /** Where the user can resolve it by hand: writes the paused operation into the draft. */
  byHand?: (clash: MergeAttempt) => Promise<Outcome>;
}

/** The merge has failed, as git's would, so nothing after it can run. The plan is then to stop where git stops. */
export class ConflictToResolveByHand extends Error {
  constructor(readonly pause: () => Promise<Outcome>) {
    super('The merge has conflicts.');
  }
}

export const BY_HAND = 'Start it, and I will resolve the conflict by hand';
export const sideLabel = (name: string): string => `Where they conflict, take the version from ${name}`;

const MOST_FILES = 10;
const SIDE_NAME = 'side-of-';

/** The name of the side that a choice takes in a predicted conflict, given the decisions without and with that choice. */
export function sideTaken(before: Context['decisions'], after: Context['decisions']): string | undefined {
  return Object.entries(after).find(([key]) => key.startsWith(SIDE_NAME) && !(key in before))?.[1];
}

/** The merged tree. On a conflict, asks which side to take where the two disagree. */
export async function resolveOrAsk(context: Context, clash: MergeAttempt): Promise<ObjectId> {
  const { result, names } = clash;
  if (result.clean) return result.tree;
  const byHand = context.draft.workingCopy ? clash.byHand : undefined;
  const key = decisionKey(result.conflicts);
  const recorded = ['ours', 'theirs'].includes(context.decisions[key] ?? '')
    ? undefined
    : await recordedFor(context, result);
  const isKnown = recorded?.resolved.size === result.conflicts.length;
  const sides = ['theirs', 'ours'] as const;
  const answers = [...sides, ...(isKnown ? (['recorded'] as const) : []), ...(byHand ? (['hand'] as const) : [])];
  const side = answers.find((answer) => answer === context.decisions[key]);
  if (!side)
    throw new Question(
      `${clash.what} runs into a conflict. Nothing has changed yet.`,
      [
        ...(isKnown ? [{ label: 'Resolve it the way git recorded last time', decisions: { [key]: 'recorded' } }] : []),
        ...sides.map((each) => ({
          label: sideLabel(names[each]),
          decisions: { [key]: each, [SIDE_NAME + key]: names[each] },
        })),
        ...(byHand ? [{ label: BY_HAND, decisions: { [key]: 'hand' } }] : []),
      ],
      { blocks: await describeConflicts(context.repository, clash) },
    );
  if (side === 'hand')
    throw new ConflictToResolveByHand(() => (byHand as NonNullable<typeof byHand>)({ ...clash, recorded }));
  if (side === 'recorded') {
    const { resolved } = recorded as Recorded;
    context.report.note(`Resolved as git recorded it before: ${joined([...resolved.keys()])}`);
    context.report.sidesTaken.add('unscripted');
    return editTree(context.repository.objects, result.tree, resolved);
  }
  context.report.note(
    `Where the two conflict (${capped(
      result.conflicts.map(({ path }) => path),
      3,
    ).join(', ')}), the version from ${names[side]} is taken.`,
  );
  context.report.sidesTaken.add(side);
  if (!result.conflicts.every(({ ours, theirs }) => isRegularFile(ours) && ours?.mode === theirs?.mode))
    context.report.sidesTaken.add('unscripted');
  const merged = await entriesAt(
    context.repository.objects,
    result.tree,
    result.conflicts.map(({ path }) => path),
  );
  const edits = new Map<string, TreeEntry | null>();
  for (const conflict of result.conflicts) {
    const wanted = ownPath(conflict);
    // Where git wrote no markers, the file is binary or its attributes say so, and it is not to be merged by line.
    const isWhole = sameEntry(merged.get(conflict.path), conflict.ours);
    const entry = isWhole ? conflict[side] : await takeSide(context.repository, conflict, side);
    edits.set(conflict.path, null);
    if (entry || wanted === conflict.path) edits.set(wanted, entry);
  }
  return editTree(context.repository.objects, result.tree, edits);
}

/** Where a file meets a folder, git moves the file aside under a name that ends in the side's id. */
const ownPath = ({ path }: Conflict): string => path.replace(/~[0-9a-f]{40,64}$/, '');

/** A conflict is known by its files' contents, because a commit made by an earlier step gets a new id on each run. */
function decisionKey(conflicts: readonly Conflict[]): string {
  const versions = conflicts.map((each) => [ownPath(each), each.base, each.ours, each.theirs]);
  return `conflict:${createHash('sha256').update(JSON.stringify(versions)).digest('hex')}`;
}

/** The option that has git settle conflicts as the user chose. */
export function sideFlags({ report }: Context): string[] {
  return [...report.sidesTaken]
    .filter((side) => side !== 'unscripted')
    .slice(0, 1)
    .flatMap((side) => ['-X', side]);
}

/** One side's lines where the two disagree, and both sides' changes elsewhere; for anything but text, that side's whole file. */
export async function takeSide(repository: Repository, conflict: Conflict, side: Side): Promise<TreeEntry | null> {
  const { base, ours, theirs, [side]: chosen } = conflict;
  if (!chosen || !ours || !theirs || !isRegularFile(ours) || !isRegularFile(theirs)) return chosen;
  const baseId = base && isRegularFile(base) ? base.id : repository.objects.write('blob', Buffer.alloc(0));
  return {
    mode: chosen.mode,
    id: (await mergeBlobs(repository, { base: baseId, ours: ours.id, theirs: theirs.id }, side)) ?? chosen.id,
  };
}

/** A conflicted file's bytes, with the sides named in its markers. */
export async function markedFile(
  repository: Repository,
  { result, names }: MergeAttempt,
  path: RepoPath,
): Promise<Buffer | null> {
  const entry = (await entriesAt(repository.objects, result.tree, [path])).get(path);
  if (!entry || !isRegularFile(entry)) return null;
  let content = (await readSmallBlob(repository, entry.id))?.toString('latin1');
  if (content === undefined) return null;
  for (const side of ['ours', 'theirs'] as const) {
    const marker = new RegExp(`^([<>]{7,} )${result.markers?.[side]}`, 'gm');
    content = content.replace(marker, (_, signs: string) => signs + Buffer.from(names[side]).toString('latin1'));
  }
  return Buffer.from(content, 'latin1');
}

async function describeConflicts(repository: Repository, clash: MergeAttempt): Promise<Block[]> {
  const { conflicts } = clash.result;
  const blocks = [conflictList(conflicts, clash.names)];
  for (const { path } of conflicts.slice(0, MOST_FILES)) {
    const excerpt = excerptOf(path, await markedFile(repository, clash, path));
    if (excerpt) return [...blocks, excerpt];
  }
  return blocks;
}

export function conflictList(conflicts: readonly Conflict[], names: MergeAttempt['names']): Block {
  return list(
    'Files in conflict:',
    capped(
      conflicts.map((conflict) => `${conflict.path} (${howItConflicts(conflict, names)})`),
      MOST_FILES,
    ),
  );
}

function howItConflicts({ base, ours, theirs }: Conflict, names: MergeAttempt['names']): string {
  if (ours && theirs) return base ? 'changed on both sides' : 'added on both sides';
  if (!ours && !theirs) return 'renamed differently on each side';
  const [has, lacks] = ours ? [names.ours, names.theirs] : [names.theirs, names.ours];
  return base ? `changed in ${has}, deleted in ${lacks}` : `only in ${has}`;
}
