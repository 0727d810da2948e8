import { shortName } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import type { Plan } from '../../plan/plan.js';
import { changesIn, emptyState, PARTS, type Part, type State, sameValue, type Transition } from '../../plan/state.js';
import { decodePlan } from '../../plan/stored.js';
import { joined } from '../../text/phrases.js';
import { Disk } from '../disk.js';
import { readState } from '../read-state.js';
import { settlePullRequests } from './pull-requests.js';
import { pushArrived, pushOf } from './remote.js';
import type { Site } from './site.js';
import { writeState } from './write-state.js';

export interface Remainder extends Transition {
  /** Some of the transition has been written already. */
  begun: boolean;
  /** Slots that are on neither side: someone has changed them since, and they are left alone. */
  spared: string[];
}

export const reflogMessage = (plan: Plan): string => `mulligan: ${plan.summary.replace(/\s+/g, ' ').slice(0, 200)}`;

/** What is still to be written of a transition that may have been cut short. */
export async function remainderOf(repository: Repository, transition: Transition): Promise<Remainder> {
  const now = await readState(repository, transition.before);
  const remainder: Remainder = { before: emptyState(), after: emptyState(), begun: false, spared: [] };
  const sort = <P extends Part>(part: P): void => {
    const [current, before, after]: [State[P], State[P], State[P]] = [
      now[part],
      remainder.before[part],
      remainder.after[part],
    ];
    for (const { key, from, to } of changesIn(transition, part)) {
      const value = current.get(key) as typeof from;
      if (sameValue(part, value, to)) remainder.begun = true;
      else if (!sameValue(part, value, from)) remainder.spared.push(shortName(key));
      else {
        before.set(key, from);
        after.set(key, to);
      }
    }
  };
  for (const part of PARTS) if (!['stashes', 'remoteRefs', 'pullRequests'].includes(part)) sort(part);

  // The list of stashes takes several writes, so it can be found halfway; entries made since stay on top.
  for (const { from, to } of changesIn(transition, 'stashes')) {
    const current = now.stashes.get('stash') ?? [];
    const known = new Set([...from, ...to].map(({ id }) => id));
    remainder.begun ||= !sameValue(
      'stashes',
      current.filter(({ id }) => known.has(id)),
      from,
    );
    remainder.before.stashes.set('stash', current);
    remainder.after.stashes.set('stash', [...current.filter(({ id }) => !known.has(id)), ...to]);
  }
  const disk = new Disk(repository.location.root, repository.objects);
  for (const { key, to } of changesIn(remainder, 'files')) {
    if (!to || disk.obstacles(key).every((file) => remainder.after.files.get(file) === null)) continue;
    remainder.before.files.delete(key);
    remainder.spared.push(key);
  }
  return remainder;
}

/** Settles every operation that a crash interrupted: finished if any of it happened, else dropped. Returns what to tell the user. */
export async function recoverInterrupted(site: Site): Promise<string[]> {
  const { repository, journal } = site;
  const notices: string[] = [];
  for (const { number, summary } of journal.operations.withStatus('applying', site.worktree)) {
    const plan = decodePlan(journal.operations.planOf(number));
    const push = pushOf(plan, site.hosted);
    const remainder = await remainderOf(repository, plan);
    if (!remainder.begun && !(push && (await pushArrived(site, push)))) {
      journal.operations.fail(number);
      notices.push(`I was interrupted as I set out to ${summary}, before anything changed. I have rolled it back.`);
      continue;
    }
    await writeState(repository, remainder, reflogMessage(plan));
    const unopened = (await settlePullRequests(site.forge, plan)).filter((result) => 'failure' in result);
    notices.push(...unopened.map(({ action, wanted }) => `I could not ${action} the pull request from ${wanted.head}`));
    journal.operations.finish(number);
    const spared =
      remainder.spared.length > 0
        ? ` I left alone what has changed since: ${joined([...new Set(remainder.spared)])}`
        : '';
    notices.push(`Operation ${number} (${summary}) was interrupted. I have now finished it.${spared}`);
  }
  return notices;
}
