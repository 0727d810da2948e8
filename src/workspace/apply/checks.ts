import { existsSync } from 'node:fs';
import path from 'node:path';
import { shortId, shortName } from '../../git/names.js';
import { isOnBranch } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import { branchesHeldElsewhere } from '../../git/worktrees.js';
import { changesIn, type Transition } from '../../plan/state.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { Disk } from '../disk.js';
import { readState } from '../read-state.js';
import { changedUrls } from './changed-urls.js';
import { objectsNeeded } from './pins.js';

/** The repository is no longer as the preview found it. */
export class StalePlan extends Refusal {
  constructor(moved: readonly string[]) {
    super(`Since that preview, ${joined(moved)}, so I changed nothing.`, 'I can preview it again as things are now.');
  }
}

export async function requireUnchanged(repository: Repository, transition: Transition): Promise<void> {
  const drift = { before: transition.before, after: await readState(repository, transition.before) };
  const moved = [
    ...changesIn(drift, 'refs').map(({ key, from, to }) => describeMove(shortName(key), from, to)),
    ...changesIn(drift, 'head').map(
      ({ to }) => `the checkout moved to ${isOnBranch(to) ? shortName(to) : shortId(to)}`,
    ),
    ...changesIn(drift, 'files').map(
      ({ key, from, to }) => `${key} ${!to ? 'was deleted' : from ? 'was edited' : 'appeared'}`,
    ),
    ...changesIn(drift, 'index').map(({ key }) => `what is staged of ${key} changed`),
    ...changesIn(drift, 'stashes').map(() => 'the list of stashes changed'),
    ...changesIn(drift, 'config').map(({ key }) => `the setting ${key.replace(/^\w+:/, '')} changed`),
    ...changesIn(drift, 'gitFiles')
      .slice(0, 1)
      .map(() => 'the merge or rebase in progress moved on'),
    ...(await changedUrls(repository, transition)),
    ...changesIn(drift, 'rerere').map(() => 'git recorded another resolution'),
    ...changesIn(drift, 'notes').map(({ key }) => `${key} changed`),
    ...newObstacles(repository, transition).map((file) => `${file} appeared`),
  ];
  if (moved.length > 0) throw new StalePlan(moved);
  await requireObjects(repository, transition);
}

export async function requireObjects({ objects }: Repository, transition: Transition): Promise<void> {
  const { tips, blobs } = objectsNeeded(transition);
  if ((await objects.missing([...tips, ...blobs])).length > 0)
    throw new StalePlan(['objects that the plan needs have gone']);
}

export function describeMove(name: string, from: string | null, to: string | null): string {
  if (!to) return `${name} was deleted`;
  return from ? `${name} moved from ${shortId(from)} to ${shortId(to)}` : `${name} was created`;
}

function newObstacles(repository: Repository, transition: Transition): string[] {
  const disk = new Disk(repository.location.root, repository.objects);
  const written = changesIn(transition, 'files').filter(({ to }) => to);
  return written.flatMap(({ key }) => disk.obstacles(key)).filter((file) => !transition.before.files.has(file));
}

/** Refuses what another worktree or another git process is in the middle of. */
export async function requireNotInUse(repository: Repository, transition: Transition): Promise<void> {
  const held = await branchesHeldElsewhere(repository);
  const wanted = [
    ...changesIn(transition, 'refs').map(({ key }) => key),
    ...changesIn(transition, 'head').map(({ to }) => to),
  ];
  const taken = wanted.filter(isOnBranch).find((branch) => held.has(branch));
  if (taken) {
    throw new Refusal(
      `${shortName(taken)} is checked out in another worktree, ${held.get(taken)}\nUsing it from here would leave the files there out of step.`,
      existsSync(held.get(taken) ?? '')
        ? 'Ask me again from that folder.'
        : 'That folder is gone. If you deleted it, run `git worktree prune`, then ask again.',
    );
  }
  const lock = path.join(repository.location.gitDir, 'index.lock');
  if (transition.before.index.size + transition.before.files.size > 0 && existsSync(lock)) {
    throw new Refusal(
      'Another git command is running here, or one crashed and left its lock behind.',
      `Wait for it; if none is running, delete ${lock} and ask again.`,
    );
  }
}
