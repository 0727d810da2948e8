import * as z from 'zod';
import type { Forge } from '../../forge/forge.js';
import { changesIn, splitPullRequestKey, type Transition } from '../../plan/state.js';
import { Problem } from '../../text/problem.js';

const attempt = {
  action: z.enum(['open', 'close']),
  wanted: z.object({ head: z.string(), base: z.string(), title: z.string(), body: z.string() }),
};
export const pullRequestResultsSchema = z.array(
  z.union([
    z.object({ ...attempt, pullRequest: z.object({ number: z.int(), url: z.string() }) }),
    z.object({ ...attempt, failure: z.string() }),
  ]),
);
export type PullRequestResult = z.infer<typeof pullRequestResultsSchema>[number];

/** Opens and closes a plan's pull requests. Its push has happened by now, so a failure is reported, not thrown. */
export async function settlePullRequests(
  forge: Forge | undefined,
  transition: Transition,
): Promise<PullRequestResult[]> {
  const results: PullRequestResult[] = [];
  for (const { key, from, to } of changesIn(transition, 'pullRequests')) {
    const { head, base } = splitPullRequestKey(key);
    const about = {
      action: to ? 'open' : 'close',
      wanted: { head, base, title: '', body: '', ...(to ?? from) },
    } as const;
    try {
      if (!forge) throw new Problem('I no longer have a credential for GitHub.', 'Set GITHUB_TOKEN.');
      if (to) results.push({ ...about, pullRequest: await forge.openPullRequest(about.wanted) });
      else {
        // Deleting its branch may have closed it already.
        const pullRequest = (await forge.pullRequests({ head, state: 'all' })).find((other) => other.base === base);
        if (pullRequest?.state === 'open') await forge.closePullRequest(pullRequest.number);
        if (pullRequest) results.push({ ...about, pullRequest });
      }
    } catch (error) {
      results.push({ ...about, failure: error instanceof Error ? error.message : String(error) });
    }
  }
  return results;
}
