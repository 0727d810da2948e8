import { isTrue } from '../../git/config.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import type { Args } from '../../specs/specs.js';
import { notHonoured } from '../../text/phrases.js';
import { configuredStrategy } from '../integrate/merge-settings.js';
import type { PullSource } from './pull-source.js';

/** The value of branch.<name>.rebase, or else of pull.rebase. */
function rebaseSetting({ draft }: Context, { ref }: Branch): string | undefined {
  return (ref ? draft.branchSetting(ref, 'rebase').at(-1) : undefined) ?? draft.config.get('pull.rebase');
}

/** Undefined means to ask if the branches have diverged. That includes pull.ff=only, with which git would stop. */
export function strategyFromConfig(context: Context, branch: Branch): Args<'pull'>['strategy'] {
  const forwarding = configuredStrategy(context, 'pull.ff');
  if (forwarding === 'ff_only') return undefined;
  const rebase = rebaseSetting(context, branch);
  if (rebase === undefined) return forwarding;
  return isTrue(rebase) ? 'rebase' : (forwarding ?? configuredStrategy(context, 'merge.ff') ?? 'merge');
}

export const isInteractive = (context: Context, branch: Branch): boolean =>
  /^i(nteractive)?$/.test(rebaseSetting(context, branch) ?? '');

export function noteIgnoredSettings(
  context: Context,
  branch: Branch,
  { branch: remoteBranch, isUpstream }: PullSource,
): void {
  const { draft, report } = context;
  const { config } = draft;
  if (isUpstream && branch.ref && draft.branchSetting(branch.ref, 'merge').length > 1)
    report.note(`branch.${branch.name}.merge names several branches, and git would merge all. I take only the first.`);
  if (config.get(`remote.${remoteBranch.remote}.tagopt`) === '--tags')
    report.note(notHonoured(`remote.${remoteBranch.remote}.tagOpt`, 'I fetch no tags. For those, run `git fetch`'));
}
