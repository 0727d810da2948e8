import { isTrue } from '../../git/config.js';
import type { Intent } from '../../language/intent.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { notHonoured } from '../../text/phrases.js';
import { configuredStrategy } from '../integrate/merge-settings.js';
import type { Counterpart } from './pull-source.js';

/** The value of branch.<name>.rebase, or else of pull.rebase. */
function rebaseSetting({ draft }: Context, { ref }: Branch): string | undefined {
  return (ref ? draft.branchSetting(ref, 'rebase').at(-1) : undefined) ?? draft.config.get('pull.rebase');
}

/** With pull.ff set to `only`, git stops where the two have diverged, so that is a question here. */
export function strategyFromConfig(context: Context, line: Branch): Intent['strategy'] {
  const forwarding = configuredStrategy(context, 'pull.ff');
  if (forwarding === 'ff_only') return undefined;
  const rebase = rebaseSetting(context, line);
  if (rebase === undefined) return forwarding;
  return isTrue(rebase) ? 'rebase' : (forwarding ?? configuredStrategy(context, 'merge.ff') ?? 'merge');
}

/** As in git, asking for a rebase outright means a plain one. */
export const isInteractive = (context: Context, line: Branch): boolean =>
  !context.intent.strategy && /^i(nteractive)?$/.test(rebaseSetting(context, line) ?? '');

export function noteWhatDiffers(context: Context, line: Branch, { branch, isUpstream }: Counterpart): void {
  const { draft, report } = context;
  const { config } = draft;
  if (isUpstream && line.ref && draft.branchSetting(line.ref, 'merge').length > 1)
    report.note(`branch.${line.name}.merge names several branches, and git would merge all. I take only the first.`);
  if (config.get(`remote.${branch.remote}.tagopt`) === '--tags')
    report.note(notHonoured(`remote.${branch.remote}.tagOpt`, 'I fetch no tags. For those, run `git fetch`'));
}
