import { readCommits } from '../../git/commits.js';
import { aheadBehind, isAncestor, listCommits } from '../../git/history.js';
import { abbreviated, isBranch, type ObjectId, shortName } from '../../git/names.js';
import { alreadyApplied } from '../../git/patch-ids.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import { type Branch, type BranchWithCommits, branchToChange, findBranch } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { decide, type Offer, Question } from '../../resolvers/questions.js';
import type { Args } from '../../specs/specs.js';
import { counted, joined } from '../../text/phrases.js';
import { git } from '../../text/shell.js';
import { mergeTitle } from '../integrate/merge-message.js';
import { mergeInto } from '../integrate/merging.js';
import { type Rebase, rebaseOnto } from '../integrate/rebasing.js';
import type { Handler, Outcome, Unchanged } from '../recipe.js';
import { moveBranch } from '../shared/move-branch.js';
import { isInteractive, noteIgnoredSettings, strategyFromConfig } from './pull-rules.js';
import { fetchPullSource, type PullSource } from './pull-source.js';

type Strategy = Args<'pull'>['strategy'];

export const pull: Handler<'pull'> = async (context, args) => {
  const branch = await branchToChange(context, args.branch);
  const from = await fetchPullSource(context, branch, args);
  if (!branch.tip) {
    await moveBranch(context, branch, from.source.tip);
    return { summary: `start ${branch.name} from ${from.source.name}`, commands: [pullCommand(from, [])] };
  }
  const outcome = await pullInto(context, { ...branch, tip: branch.tip }, from, args.strategy);
  if ('alreadySo' in outcome) return outcome;
  noteIgnoredSettings(context, branch, from);
  return { ...outcome, offers: [...(outcome.offers ?? []), ...offerToUpdateLocal(context, branch, from)] };
};

async function pullInto(
  context: Context,
  branch: BranchWithCommits,
  from: PullSource,
  asked: Strategy,
): Promise<Outcome | Unchanged> {
  const { repository } = context;
  const { source } = from;
  const { ahead, behind } = await aheadBehind(repository, branch.tip, source.tip);
  let strategy = asked ?? strategyFromConfig(context, branch);
  const lastShared = ahead > 0 ? await tipBeforeRewrite(context, branch, from) : undefined;
  if (lastShared && (!strategy || strategy === 'rebase'))
    return followRewrite(context, branch, from, lastShared, { strategy, asked });

  if (ahead > 0 && behind > 0 && !strategy) {
    throw new Question(
      `${branch.name} and ${source.name} have diverged: you have ${counted(ahead, 'commit')} that it lacks, and it has ${counted(behind, 'commit')} that you lack. Merge or rebase?`,
      [
        { label: 'Merge: join the two with a merge commit', with: { strategy: 'merge' } },
        { label: `Rebase: replay my commits on top of ${source.name}`, with: { strategy: 'rebase' } },
        ...offerToUpdateLocal(context, branch, from),
      ],
    );
  }
  if (strategy === 'rebase' && ahead > 0 && behind > 0)
    return rebaseAsConfigured(
      context,
      {
        branch,
        onto: source,
        commands: (options) => [pullCommand(from, ['--rebase', ...options])],
      },
      asked,
    );
  strategy ??= 'ff_only';
  return mergeInto(context, {
    branch,
    source,
    strategy: strategy === 'rebase' ? 'merge' : strategy,
    message: mergeTitle(context, branch, sourceInMergeMessage(context, from)),
    command: (options, makesCommit) =>
      pullCommand(from, makesCommit ? ['--no-rebase', '--no-edit', ...options] : options),
  });
}

/** As in git, asking for a rebase outright means a plain one, whatever pull.rebase says. */
function rebaseAsConfigured(context: Context, rebase: Rebase, asked: Strategy): Promise<Outcome | Unchanged> {
  if (!asked && isInteractive(context, rebase.branch))
    context.report.note('Your config asks for an interactive rebase. I open no editor, and replay every commit.');
  return rebaseOnto(context, { ...rebase, usesPullConfig: !asked });
}

/** The branch's newest commit that the remote branch once had, where a force-push has since taken it away. */
async function tipBeforeRewrite(
  { repository }: Context,
  branch: BranchWithCommits,
  { branch: remoteBranch, source, isStored }: PullSource,
): Promise<ObjectId | undefined> {
  if (!isStored) return undefined;
  const args = ['merge-base', '--fork-point', remoteBranch.tracking, branch.tip];
  const fork = (await repository.text(args, { accept: [1] })) as ObjectId;
  return fork && !(await isAncestor(repository, fork, source.tip)) ? fork : undefined;
}

/** Merging would bring back the commits that were taken away, so only those made here since are replayed. */
async function followRewrite(
  context: Context,
  branch: BranchWithCommits,
  { source, fetchCommand }: PullSource,
  lastShared: ObjectId,
  { strategy, asked }: { strategy: Strategy; asked: Strategy },
): Promise<Outcome | Unchanged> {
  const { repository } = context;
  const applied = await alreadyApplied(repository, source.tip, lastShared);
  const removed = await listCommits(repository, { from: [lastShared], not: [source.tip] });
  const gone = await readCommits(
    repository,
    removed.filter((id) => !applied.has(id)),
  );
  const names = joined(gone.map(describeCommit), 3);
  const news = `${source.name} has been rewritten by a force-push${gone.length > 0 ? `, and no longer has ${names}` : ''}`;
  const keeping = { label: 'Rebase, and keep the removed commits too', value: 'keep' };
  const choice = strategy
    ? context.decisions.rewritten
    : decide(context, 'rewritten', {
        text: `${news}\nWhat should happen to ${branch.name}?`,
        options: [
          { label: 'Follow it, and replay only my newer commits on top', value: 'follow' },
          ...(gone.length > 0 ? [keeping] : []),
          { label: 'Merge the old and the new history', with: { strategy: 'merge' } },
        ],
      });
  const after = choice === keeping.value ? undefined : lastShared;
  const base = after ? ['--onto', source.revision, abbreviated(after)] : [source.revision];
  const outcome = await rebaseAsConfigured(
    context,
    {
      branch,
      onto: source,
      after,
      commands: (options) => [fetchCommand, git('rebase', ...options, ...base)],
    },
    asked,
  );
  if ('alreadySo' in outcome || !after || gone.length === 0) return outcome;
  return {
    ...outcome,
    warnings: [`${news}, so ${branch.name} loses ${gone.length === 1 ? 'it' : 'them'} too.`],
    offers: [{ label: keeping.label, decisions: { rewritten: keeping.value } }, ...(outcome.offers ?? [])],
  };
}

/** "Pull main", said on another branch, may also mean bringing main itself up to date. */
function offerToUpdateLocal(
  { draft }: Context,
  branch: Branch,
  { branch: remoteBranch, isUpstream }: PullSource,
): Offer[] {
  const name = shortName(remoteBranch.ref);
  if (isUpstream || remoteBranch.ref === branch.ref || !findBranch(draft, name)) return [];
  return [{ label: `Update my own ${name} instead`, with: { branch: name } }];
}

function pullCommand({ branch, isUpstream }: PullSource, options: string[]): string {
  return git('pull', ...options, ...(isUpstream ? [] : [branch.remote, shortName(branch.ref)]));
}

/** As git writes it into a merge message: the address without the user or a closing .git. */
function sourceInMergeMessage({ draft }: Context, { branch: { remote, ref } }: PullSource): string {
  const what = isBranch(ref) ? `branch '${shortName(ref)}'` : `commit '${ref}'`;
  if (remote === THIS_REPOSITORY) return what;
  const address = draft.remotes.fetchUrl(remote);
  return `${what} of ${address.replace(/^([a-z][\w+.-]*:\/\/)[^/]*@|^[^/]*@(?=[^/]*:)/i, '$1').replace(/(\.git)?\/*$/, '')}`;
}
