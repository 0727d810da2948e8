import { newlineTerminated } from '../../git/bytes.js';
import { readCommit } from '../../git/commits.js';
import { type HookResult, runHook } from '../../git/hooks.js';
import type { ObjectId } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import type { Plan } from '../../plan/plan.js';
import { headCommitIn } from '../../plan/state.js';
import { causeOf } from '../../text/problem.js';
import { madeOnOwnBranch, withCommitInView } from './commit-hooks.js';
import { hooksCalledBy } from './finalise.js';

/** What a hook that ran after the work had to say. */
export interface HookReport extends HookResult {
  name: string;
}

/** Runs the hooks that are told of finished work. They cannot take it back, so their failures are only reported. */
export async function runReportingHooks(repository: Repository, plan: Plan): Promise<HookReport[]> {
  const reports: HookReport[] = [];
  const attempt = async (name: string, run: () => Promise<HookResult>): Promise<void> => {
    const result = await run().catch((error: unknown) => ({ passed: false, words: causeOf(error) }));
    if (!result.passed || result.words) reports.push({ name, ...result });
  };
  const hooks = new Set(await hooksCalledBy(repository, plan));
  const calls = plan.hookCalls.filter(({ name }) => hooks.has(name) && name !== 'pre-rebase');
  for (const { name, args } of calls.filter((call) => call.name !== 'post-rewrite'))
    await attempt(name, () => runHook(repository, name, { args }));
  const commits = plan.newCommits.filter((commit) => hooks.has('post-commit') && commit.hooks.includes('post-commit'));
  const own = commits.length > 0 ? await madeOnOwnBranch(repository, plan) : undefined;
  for (const { id } of commits)
    await attempt('post-commit', () =>
      afterCommit(repository, id, own?.has(id) === true && id === headCommitIn(plan.after)),
    );
  const input = newlineTerminated(plan.rewritten.map((pair) => pair.join(' ')));
  for (const { name, args } of calls.filter((call) => call.name === 'post-rewrite'))
    await attempt(name, () => runHook(repository, name, { args, input }));
  return reports;
}

async function afterCommit(repository: Repository, id: ObjectId, isHead: boolean): Promise<HookResult> {
  if (isHead) return runHook(repository, 'post-commit');
  return withCommitInView(repository, await readCommit(repository, id), id, (env) =>
    runHook(repository, 'post-commit', { env }),
  );
}
