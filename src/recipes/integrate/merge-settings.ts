import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import type { Args } from '../../specs/specs.js';
import { notHonoured } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Source } from './source.js';

export type Strategy = Args<'merge'>['strategy'];

const STRATEGIES: Record<string, Strategy> = {
  '--ff': 'merge',
  '--no-ff': 'no_ff',
  '--ff-only': 'ff_only',
  '--squash': 'squash',
};
/** Options that change only what git prints, or whether it opens an editor. */
const WITHOUT_EFFECT = /^(--(no-)?(stat|edit|progress)|--quiet|--verbose|--commit|--no-log|-[qvne])$/;

/** What a setting such as merge.ff asks for. */
export function configuredStrategy({ draft }: Context, key: string): Strategy {
  const value = draft.config.get(key);
  if (value === undefined) return undefined;
  return value === 'only' ? 'ff_only' : draft.config.flag(key) ? 'merge' : 'no_ff';
}

const mergeOptions = ({ draft }: Context, branch: Branch): string[] =>
  draft.config.get(`branch.${branch.name}.mergeoptions`)?.split(/\s+/).filter(Boolean) ?? [];

/** How the config wants merges into this branch made. */
export function strategyFor(context: Context, branch: Branch): Strategy {
  const own = mergeOptions(context, branch).flatMap((option) => STRATEGIES[option] ?? []);
  return own.at(-1) ?? configuredStrategy(context, 'merge.ff');
}

/** Says which settings would have made git's merge differ. True if `git merge` would then give another result than ours. */
export function noteIgnoredMergeSettings(context: Context, branch: Branch): boolean {
  const { config } = context.draft;
  const options = mergeOptions(context, branch).filter((option) => !STRATEGIES[option] && !WITHOUT_EFFECT.test(option));
  const strategy = config.get('pull.twohead')?.replace(/^(ort|recursive)$/, '');
  if (options.length > 0)
    context.report.note(notHonoured(`branch.${branch.name}.mergeOptions`, `I merge without ${options.join(' ')}`));
  if (strategy) context.report.note(notHonoured('pull.twohead', "I merge with git's usual strategy."));
  if (config.flag('merge.log')) context.report.note(notHonoured('merge.log', 'the message does not list the commits.'));
  return options.length > 0 || Boolean(strategy);
}

/** As git does under merge.verifySignatures. */
export async function requireSignedTip({ draft, repository }: Context, source: Source): Promise<void> {
  if (!draft.config.flag('merge.verifysignatures')) return;
  const verdict = await repository.text(['log', '-1', '--no-show-signature', '--format=%G?', source.tip, '--']);
  if (verdict === 'G' || (verdict === 'U' && /^(undefined|never)$/i.test(draft.config.get('gpg.mintrustlevel') ?? '')))
    return;
  throw new Refusal(
    `The last commit of ${source.name} has no signature that git trusts, and your merge.verifySignatures setting asks for one.`,
    'Have it signed with a key that you trust, or turn that setting off.',
  );
}
