import { type Block, link, warning } from '../../reply/blocks.js';
import type { PullRequestResult } from '../../workspace/apply/pull-requests.js';
import { type Alternative, requestOf } from '../request.js';

export function pullRequestBlocks(results: readonly PullRequestResult[]): Block[] {
  return results.map((result) => {
    const { action, wanted } = result;
    if ('pullRequest' in result)
      return link(
        `${action === 'open' ? 'Opened' : 'Closed'} pull request #${result.pullRequest.number}`,
        result.pullRequest.url,
      );
    return warning(
      action === 'open'
        ? `${wanted.head} is pushed, but I could not open its pull request. ${result.failure}`
        : `I could not close the pull request from ${wanted.head}\n${result.failure}`,
    );
  });
}

export function retries(results: readonly PullRequestResult[]): Alternative[] {
  return results
    .filter((result) => 'failure' in result && result.action === 'open')
    .map(({ wanted: { head, base, title } }) => ({
      label: `Try again to open the pull request from ${head}`,
      request: requestOf({ name: 'open_pr', args: { branch: head, target: base, message: title } }),
    }));
}
