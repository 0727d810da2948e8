import type { CommitSelection, FileSelection, RefSelection } from '../../specs/kinds.js';
import type { RequestStep } from '../../specs/specs.js';
import { compact } from '../../text/compact.js';
import type { Choices } from './labels.js';

type Args = Record<string, unknown>;

/** Giving the first argument takes these away, as they would contradict it. */
const REPLACES: Record<string, string[]> = {
  commits: ['at', 'pullRequest'],
  at: ['pullRequest'],
  newName: ['target', 'changes'],
  target: ['newName'],
  pullRequest: ['commits', 'branch'],
  number: ['count'],
  step: ['good', 'bad', 'commit'],
};

/** Names are added to the earlier ones, unless they come instead. An exception leaves the names, and the other way round. */
function revisedNames(
  before: string[][],
  [names = [], except = []]: string[][],
  replaces: boolean,
): (string[] | undefined)[] {
  const [namesBefore = [], exceptBefore = []] = before;
  const isReadmitted = (name: string): boolean => exceptBefore.includes(name) && !replaces;
  const kept = (replaces && names.length > 0 ? [] : namesBefore).filter((name) => !except.includes(name));
  // Taking out the last name must not turn the request into one for everything.
  const stays = kept.length + names.length === 0 ? namesBefore : kept;
  const added = namesBefore.length === 0 ? names.filter((name) => !isReadmitted(name)) : names;
  const lists = [
    [...stays, ...added],
    [...exceptBefore.filter((name) => !names.includes(name)), ...except],
  ];
  return lists.map((list) => (list.length > 0 ? [...new Set(list)] : undefined));
}

function revisedSelection(key: string, before: unknown, change: unknown, replaces: boolean): unknown {
  if (key === 'commits') {
    const [old = {}, fresh] = [before as CommitSelection | undefined, change as CommitSelection];
    const picks = fresh.named ?? fresh.range ?? fresh.count ?? fresh.all ?? fresh.unpushed;
    const except = [...(old.except ?? []), ...(fresh.except ?? [])];
    return picks === undefined
      ? { ...old, ...fresh, ...(except.length > 0 && { except }) }
      : { ...(!fresh.named && compact({ mine: old.mine })), ...fresh };
  }
  const field = key === 'files' ? 'paths' : 'names';
  const listsOf = (selection: FileSelection & RefSelection = {}): string[][] => [
    selection[field] ?? [],
    selection.except ?? [],
  ];
  if (Object.keys(change as object).length === 0) return change;
  const [names, except] = revisedNames(listsOf(before as object), listsOf(change as object), replaces);
  return compact({ [field]: names, except }) ?? {};
}

/** The arguments of a waiting request, as a follow-up such as "make it three" changes them. */
export function revisedArguments({ name, args }: RequestStep, change: Args, choices: Choices): Args {
  const before: Args = args;
  const after = { ...before };
  if (choices.toNewBranch) delete after.target;
  const { except: _, ...picked } = (change.commits ?? {}) as CommitSelection;
  for (const key of Object.keys(change))
    if (key !== 'commits' || (Object.keys(picked).length > 0 && name !== 'reorder_commits' && name !== 'move_commits'))
      for (const other of REPLACES[key] ?? []) delete after[other];
  // For an undo, a commit to go back to stands in place of the commits to take off.
  if (change.at && name.startsWith('undo_')) delete after.commits;
  if (change.changes && change.changes !== 'branch') delete after.newName;
  // Keeping the changes undoes a hard reset.
  if ((change.changes && change.changes !== 'discard') || (change.newName && before.changes)) delete after.force;
  for (const [key, value] of Object.entries(change)) {
    const isSelection = ['commits', 'files', 'branches', 'tags'].includes(key) && typeof value === 'object';
    after[key] = isSelection ? revisedSelection(key, after[key], value, Boolean(choices.instead)) : value;
  }
  return after;
}
