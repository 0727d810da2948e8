import type { IndexEntry } from '../../git/index-file.js';
import { shortName } from '../../git/names.js';
import { isOnBranch } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import {
  type Change,
  changesIn,
  emptyState,
  type Part,
  type StashEntry,
  type State,
  sameValue,
  type Transition,
  type Value,
} from '../../plan/state.js';
import { Disk } from '../disk.js';
import { readState } from '../read-state.js';

export interface RemainingChanges extends Transition {
  /** Some of the transition has, or may have, been written. */
  begun: boolean;
  /** Refs, paths and settings that match neither side. Someone has changed them since, so they are left alone. */
  changedSince: string[];
  /** Someone has moved a ref or switched branch since, so the rest no longer applies and both states are empty. */
  isObsolete: boolean;
}

const withoutFlags = (entries: IndexEntry[]): IndexEntry[] =>
  entries.filter(({ intentToAdd }) => !intentToAdd).map(({ mode, id, stage }) => ({ mode, id, stage }));

/** Recognises a half-written value, for the parts whose values take several git commands to write. */
const IS_HALFWAY: { [P in Part]?: (now: Value<P>, to: Value<P>) => boolean } = {
  index: (now, to) => sameValue('index', now, withoutFlags(to)),
  config: (now, to) => now.length > 0 && sameValue('config', now, to.slice(0, now.length)),
};

/** What is still to be written of a transition that may have been cut short. */
export async function remainingChanges(repository: Repository, transition: Transition): Promise<RemainingChanges> {
  const now = await readState(repository, transition.before);
  const nothing = (): Transition => ({ before: emptyState(), after: emptyState() });
  const rest: RemainingChanges = { ...nothing(), begun: false, changedSince: [], isObsolete: false };
  const classify = <P extends Part>(part: P): void => {
    const [current, before, after]: [State[P], State[P], State[P]] = [now[part], rest.before[part], rest.after[part]];
    for (const { key, from, to } of changesIn(transition, part)) {
      const value = current.get(key) as typeof from;
      const isUntouched = sameValue(part, value, from);
      if (sameValue(part, value, to)) rest.begun = true;
      else if (isUntouched || IS_HALFWAY[part]?.(value, to)) {
        rest.begun ||= !isUntouched;
        before.set(key, value);
        after.set(key, to);
      } else rest.changedSince.push(shortName(key));
    }
  };
  classify('refs');
  // Refs are written first and atomically, so while any is still to move, nothing else has been written.
  const refsLeft = rest.before.refs.size > 0;
  const movedRefs = refsLeft && rest.changedSince.length > 0 ? [...rest.changedSince] : checkoutMoves(transition, now);
  for (const part of ['head', 'files', 'index', 'gitFiles', 'rerere', 'notes', 'config'] as const) classify(part);
  for (const { key, from, to } of changesIn(transition, 'reflogs')) {
    if (!(rest.after.refs.get(key) ?? now.refs.get(key))) continue;
    rest.before.reflogs.set(key, from);
    rest.after.reflogs.set(key, to);
  }
  skipObstructed(repository, rest);
  for (const change of changesIn(transition, 'stashes')) classifyStashes(rest, change, now.stashes.get('stash') ?? []);
  // Something edited since may have been written by us first. Count that as begun, so that it can be undone.
  rest.begun ||= !refsLeft && rest.changedSince.length > 0;
  if (movedRefs.length === 0) return rest;
  return { ...nothing(), begun: rest.begun, changedSince: movedRefs, isObsolete: true };
}

function checkoutMoves({ before, after }: Transition, now: State): string[] {
  const head = now.head.get('HEAD');
  if (!head) return [];
  const sides = [before, after];
  if (!sides.some((side) => side.head.get('HEAD') === head)) return ['HEAD'];
  const hasMoved = isOnBranch(head) && !sides.some((side) => side.refs.get(head) === now.refs.get(head));
  return hasMoved ? [shortName(head)] : [];
}

function skipObstructed(repository: Repository, rest: RemainingChanges): void {
  const disk = new Disk(repository.location.root, repository.objects);
  for (const { key, to } of changesIn(rest, 'files')) {
    if (!to || disk.obstacles(key).every((file) => rest.after.files.get(file) === null)) continue;
    rest.before.files.delete(key);
    rest.changedSince.push(key);
  }
}

/** Stashes made since stay on top, and those dropped since stay dropped. */
function classifyStashes(rest: RemainingChanges, { from, to }: Change<'stashes'>, current: StashEntry[]): void {
  const isIn = (list: StashEntry[]) => (entry: StashEntry) => list.some(({ id }) => id === entry.id);
  const isKnown = isIn([...from, ...to]);
  const notDroppedSince = (entry: StashEntry): boolean =>
    isIn(current)(entry) || !(isIn(from)(entry) && isIn(to)(entry));
  rest.begun ||= !sameValue('stashes', current.filter(isKnown), from.filter(notDroppedSince));
  // A stash that could not be written out in full is still the only copy of some work.
  const isKept = (entry: StashEntry): boolean => !isKnown(entry) || (rest.changedSince.length > 0 && !isIn(to)(entry));
  rest.before.stashes.set('stash', current);
  rest.after.stashes.set('stash', [...current.filter(isKept), ...to.filter(notDroppedSince)]);
}
