import { publicUrl } from '../../git/address.js';
import { type RefName, shortName } from '../../git/names.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import type { ConfigKey } from '../../plan/state.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';

const keyOf = (branch: RefName, name: string): ConfigKey => `local:branch.${shortName(branch)}.${name}`;

/** Refuses to change a value with credentials in it, because the plan would store the old value for undo. */
function change(draft: Draft, branch: RefName, name: string, values: string[]): void {
  const key = keyOf(branch, name);
  const secret = draft.setting(key).find((value) => publicUrl(value) !== value);
  if (secret) {
    const shown = `branch.${shortName(branch)}.${name}`;
    throw new Refusal(
      `${shown} is a URL with credentials in it. To undo this I would have to keep a copy, and I store no credentials.`,
      `Take them out with \`${git('config', shown, publicUrl(secret))}\`, then ask again.`,
    );
  }
  draft.setSetting(key, values);
}

/** Sets the upstream, and as git does each time that it sets one, follows branch.autoSetupRebase. */
export function track(draft: Draft, branch: RefName, { remote, ref }: Omit<RemoteBranch, 'tracking'>): void {
  const isSameRemote = draft.pulledFrom(branch)?.remote === remote;
  if (!isSameRemote) change(draft, branch, 'remote', [remote]);
  change(draft, branch, 'merge', [ref]);
  const rebasing = draft.config.get('branch.autosetuprebase');
  if (rebasing === 'always' || rebasing === (remote === THIS_REPOSITORY ? 'local' : 'remote'))
    change(draft, branch, 'rebase', ['true']);
}

/** Whether `git branch` may give a new branch an upstream although it starts from a local one. */
export const tracksLocalStarts = ({ config }: Draft): boolean =>
  ['always', 'inherit'].includes(config.get('branch.autosetupmerge') ?? '');

/** The flag that stops `git branch` from making a new branch track the local one that it starts from. */
export const withoutTracking = (draft: Draft): string[] => (tracksLocalStarts(draft) ? ['--no-track'] : []);

export function untrack(draft: Draft, branch: RefName): void {
  for (const name of ['remote', 'merge']) change(draft, branch, name, []);
}

/** Moves a branch's section of the config to another branch, or with null, removes it. */
export function moveSettings(draft: Draft, from: RefName, to: RefName | null): void {
  const prefix = `branch.${shortName(from)}.`;
  const stored = draft.config.keys(prefix).map((key) => key.slice(prefix.length));
  // A further dot means another branch, such as v1.2 beside v1. An earlier step may have set the upstream.
  for (const name of new Set(['remote', 'merge', ...stored.filter((rest) => !rest.includes('.'))])) {
    const values = draft.setting(keyOf(from, name));
    if (values.length === 0) continue;
    change(draft, from, name, []);
    if (to) change(draft, to, name, values);
  }
}
