import { existsSync } from 'node:fs';
import path from 'node:path';
import { publicUrl } from '../git/address.js';
import { branchRef, type RefName, shortName } from '../git/names.js';
import { THIS_REPOSITORY } from '../git/remote-urls.js';
import { Refusal } from '../text/problem.js';
import type { Draft } from '../workspace/view/draft.js';
import type { RemoteBranch } from '../workspace/view/remotes.js';
import type { Context } from './context.js';
import { decide } from './questions.js';

/**
 * The remote that the request names; else `usual`, origin, or the only one. Asks where that leaves a doubt, and where
 * `usual` leads nowhere, because git would then not go on to origin either.
 */
export function whichRemote(context: Context, usual?: string): string {
  const { draft, intent } = context;
  const { names } = draft.remotes;
  const wanted = intent.remote ? publicUrl(intent.remote) : usual === THIS_REPOSITORY ? undefined : usual;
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

/** A bare word that is no folder, and that no rule rewrites, is the name of a remote that has been removed. */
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

/** Where "the remote's copy" of a branch is: where it is pulled from under the same name, or else where it is pushed. */
export function remoteOfCopy(draft: Draft, branch: RefName): string | undefined {
  const upstream = draft.pulledFrom(branch);
  return upstream?.ref === branch ? upstream.remote : pushRemoteOf(draft, branch);
}

/** What a name such as origin/x stands for, unless a branch here has that very name. */
export function namedOnRemote(draft: Draft, name: string): RemoteBranch | undefined {
  if (draft.refs.has(branchRef(name))) return undefined;
  return draft.remotes.behind(`refs/remotes/${name.replace(/^(refs\/)?remotes\//, '')}`);
}

/** "origin/topic", or in a hosted clone, where there is no other copy, "topic". */
export const placeOf = ({ tracking }: RemoteBranch): string => shortName(tracking);
