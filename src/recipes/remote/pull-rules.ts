// What the config asks of a pull, and the notes on what Mulligan does not follow.
import { changesBetween } from '../../git/commits.js';
import { isTrue } from '../../git/config.js';
import type { ObjectId } from '../../git/names.js';
import { MODE } from '../../git/trees.js';
import type { Intent } from '../../language/intent.js';
import type { Line } from '../../request/branches.js';
import type { Context } from '../../request/context.js';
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

/** Call it once the pull is in the draft. `before` is the line as it was. */
export async function noteWhatDiffers(
  context: Context,
  before: Line,
  { branch, source, isUpstream }: Counterpart,
): Promise<void> {
  const { draft, repository, notes } = context;
  const { config } = draft;
  const tip = (before.ref ? draft.refs.get(before.ref) : draft.headCommit) as ObjectId;
  if (isUpstream && before.ref && draft.branchSetting(before.ref, 'merge').length > 1)
    notes.push(`branch.${before.name}.merge names several branches, and git would merge all. I take only the first.`);
  const strategy = config.get('pull.twohead');
  if (strategy && !['ort', 'recursive'].includes(strategy) && tip !== source.tip)
    notes.push(`I use git's usual merge strategy, not "${strategy}" as pull.twohead asks.`);
  if (config.get(`remote.${branch.remote}.tagopt`) === '--tags')
    notes.push(`I fetch no tags, although remote.${branch.remote}.tagOpt asks for them. For those, run \`git fetch\``);
  if (!config.flag('submodule.recurse') || !before.checkedOut) return;
  if ((await changesBetween(repository, before.tip, tip)).some(({ to }) => to?.mode === MODE.submodule))
    notes.push('I do not follow submodule.recurse. To update the submodules, run `git submodule update --recursive`');
}
