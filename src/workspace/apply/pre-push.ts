import { Config } from '../../git/config.js';
import { installedHooks, runHook } from '../../git/hooks.js';
import { isBranch, isTag } from '../../git/names.js';
import { PushRejected } from '../../git/network.js';
import { rememberingPasswords } from '../../git/passwords.js';
import { isOnBranch, listRefs } from '../../git/refs.js';
import type { PushTarget } from '../../git/remote-urls.js';
import type { Repository } from '../../git/repository.js';
import type { RefMove } from '../../plan/plan.js';
import type { State } from '../../plan/state.js';

/**
 * Runs the pre-push hook in git's place. The push itself sends the approved ids, whatever the branches have become,
 * so git would give the hook an id where it expects the local ref's name.
 */
export async function runPrePush(
  repository: Repository,
  { remote, url }: PushTarget,
  moves: readonly RefMove[],
  after: State,
): Promise<void> {
  if ((await installedHooks(repository, ['pre-push'])).length === 0) return;
  const { nullId } = repository.objects;
  const { ids } = await listRefs(repository);
  const head = after.head.get('HEAD');
  const localName = ({ name, to }: RefMove): string => {
    if (!to) return '(delete)';
    // The refs that the plan relies on include the one that it pushes. A redo relies on none.
    const planned = [...after.refs.keys()].filter((ref) => (isTag(name) ? isTag(ref) : isBranch(ref)));
    const candidates = [...planned.filter((ref) => ref === name), ...planned, name];
    const ref = candidates.find((each) => (after.refs.has(each) ? after.refs.get(each) : ids.get(each)) === to);
    return ref ?? (head && !isOnBranch(head) && head === to ? 'HEAD' : to);
  };
  const input = moves.map((move) => `${localName(move)} ${move.to ?? nullId} ${move.name} ${move.from ?? nullId}\n`);
  const { passed, words } = await runHook(repository, 'pre-push', {
    args: [remote ?? url, url],
    input: input.join(''),
    // Git LFS signs in from this hook.
    env: rememberingPasswords({}, url, await Config.read(repository)),
  });
  if (!passed)
    throw new PushRejected(
      `Your pre-push hook stopped the push.\n${words}`.trim(),
      'Fix what it reports, then ask again.',
    );
}
