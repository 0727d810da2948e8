import { existsSync } from 'node:fs';
import path from 'node:path';
import { publicUrl } from '../git/address.js';
import { branchRef, isBranch, isTracking, type RefName, shortName } from '../git/names.js';
import { THIS_REPOSITORY } from '../git/remote-urls.js';
import { Refusal } from '../text/problem.js';
import type { Draft } from '../workspace/view/draft.js';
import type { RemoteBranch } from '../workspace/view/remotes.js';
import type { Context } from './context.js';
import { decide } from './questions.js';

/**
 * The remote that is `named`; else the one `configured` for the branch; else origin, or the only one. Asks where that
 * remote does not exist, because git would not fall back on origin either.
 */
export function whichRemote(context: Context, named: string | undefined, configured?: string): string {
  const { draft } = context;
  const { names } = draft.remotes;
  const wanted = named ? publicUrl(named) : configured === THIS_REPOSITORY ? undefined : configured;
  const remote = wanted ?? (names.length === 1 ? names[0] : 'origin');
  if (remote && (names.includes(remote) || isAddressInConfig(draft, remote))) return remote;
  if (names.length === 0)
    throw new Refusal(
      'This repository has no remote.',
      'Add one with `git remote add origin ADDRESS`, then ask again.',
    );
  return decide(context, `remote:${wanted ?? ''}`, {
    text: `${wanted ? `There is no remote called ${wanted}\n` : ''}Which remote do you mean?`,
    options: names.map((name) => ({ label: name, value: name })),
  });
}

/** Whether the config uses this as a URL or path. A bare word that leads to no folder is a remote that was removed. */
function isAddressInConfig({ remotes, repository }: Draft, remote: string): boolean {
  if (!remotes.unnamed.includes(remote)) return false;
  const urls = remotes.pushTargets(remote).map(({ url }) => url);
  return urls.some((url) => /[/:\\]/.test(url) || existsSync(path.resolve(repository.location.root, url)));
}

/** branch.<name>.remote, which git uses even where branch.<name>.merge is not set. */
export function fetchRemoteOf(draft: Draft, branch: RefName | null): string | undefined {
  const given = branch && !draft.hosted ? draft.branchSetting(branch, 'remote').at(-1) : undefined;
  return given ? publicUrl(given) : undefined;
}

/** Where `git push` would send a branch, going by the config. */
export function pushRemoteOf(draft: Draft, branch: RefName | null): string | undefined {
  if (draft.hosted) return undefined;
  const given = (branch && draft.branchSetting(branch, 'pushremote').at(-1)) || draft.config.get('remote.pushdefault');
  return given ? publicUrl(given) : fetchRemoteOf(draft, branch);
}

/** The remote that has this branch: its upstream's if that has the same name, or else the one that it is pushed to. */
export function publishedRemoteOf(draft: Draft, branch: RefName): string | undefined {
  const upstream = draft.pulledFrom(branch);
  return upstream?.ref === branch ? upstream.remote : pushRemoteOf(draft, branch);
}

/** What a name such as origin/x stands for, unless a local branch has that name. Refuses if `remote` is another one. */
export function namedOnRemote(draft: Draft, name: string, remote?: string): RemoteBranch | undefined {
  if (draft.refs.has(branchRef(name))) return undefined;
  const branch = draft.remotes.behind(`refs/remotes/${name.replace(/^(refs\/)?remotes\//, '')}`);
  if (branch) requireOnRemote(branch, remote);
  return branch;
}

export function requireOnRemote(branch: RemoteBranch, remote: string | undefined): void {
  if (!remote || publicUrl(remote) === branch.remote) return;
  throw new Refusal(
    `${trackingName(branch)} is on ${branch.remote}, not on ${publicUrl(remote)}`,
    'Name only one remote, then ask again.',
  );
}

/** The branches that a remote had at the last fetch, by their names there. */
export function fetchedBranches({ refs, remotes }: Draft, remote: string): RefName[] {
  return [...refs.keys()].flatMap((ref) => {
    const branch = remotes.behind(ref) ?? remotes.branch(remote, ref);
    return branch.remote === remote && isBranch(branch.ref) && (isTracking(ref) || isOwnRef(branch)) ? branch.ref : [];
  });
}

/** True where this repository's own ref is the remote's branch: in a hosted clone, and for the remote ".". */
export const isOwnRef = ({ ref, tracking }: RemoteBranch): boolean => ref === tracking;

/** "origin/topic", or in a hosted clone, which has no remote-tracking branches, "topic". */
export const trackingName = ({ tracking }: RemoteBranch): string => shortName(tracking);
