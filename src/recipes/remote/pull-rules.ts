import { isTrue } from '../../git/config.js';
import type { Intent } from '../../language/intent.js';
import type { Line } from '../../request/branches.js';
import type { Context } from '../../request/context.js';
import { notHonoured } from '../../text/phrases.js';
import type { Counterpart } from '../integrate/counterpart.js';
import { configuredStrategy } from '../integrate/merge-settings.js';

/** The value of branch.<name>.rebase, or else of pull.rebase. */
function rebaseSetting({ draft }: Context, { ref }: Line): string | undefined {
  return (ref ? draft.branchSetting(ref, 'rebase').at(-1) : undefined) ?? draft.config.get('pull.rebase');
}

/** With pull.ff set to `only`, git stops where the two have diverged, so that is a question here. */
export function strategyFromConfig(context: Context, line: Line): Intent['strategy'] {
  const forwarding = configuredStrategy(context, 'pull.ff');
  if (forwarding === 'ff_only') return undefined;
  const rebase = rebaseSetting(context, line);
  if (rebase === undefined) return forwarding;
  return isTrue(rebase) ? 'rebase' : (forwarding ?? configuredStrategy(context, 'merge.ff') ?? 'merge');
}

/** As in git, asking for a rebase outright means a plain one. */
export const isInteractive = (context: Context, line: Line): boolean =>
  !context.intent.strategy && /^i(nteractive)?$/.test(rebaseSetting(context, line) ?? '');

export function noteWhatDiffers(context: Context, line: Line, { branch, isUpstream }: Counterpart): void {
  const { draft, notes } = context;
  const { config } = draft;
  if (isUpstream && line.ref && draft.branchSetting(line.ref, 'merge').length > 1)
    notes.push(`branch.${line.name}.merge names several branches, and git would merge all. I take only the first.`);
  if (config.get(`remote.${branch.remote}.tagopt`) === '--tags')
    notes.push(notHonoured(`remote.${branch.remote}.tagOpt`, 'I fetch no tags. For those, run `git fetch`'));
}
