import { type Block, link, list, text } from '../reply/blocks.js';
import type { Context } from '../resolvers/context.js';
import type { WantedPullRequest } from '../resolvers/pull-request-for.js';
import type { Offer } from '../resolvers/questions.js';
import { counted } from '../text/phrases.js';
import type { Findings } from './answer.js';
import { pullRequestPage } from './web-address.js';

/** What to enter on the website of a host that Mulligan is not connected to. */
export function openByHand(context: Context, wanted: WantedPullRequest): Findings {
  const { remote, head, base, title, commits, pushFirst } = wanted;
  const page = pullRequestPage(context.draft.config.get(`remote.${remote}.url`) ?? '', { branch: head, base });
  const blocks: Block[] = [
    list("Open the pull request on your host's website, with:", [
      `Branch: ${head} (${counted(commits, 'commit')})`,
      `Base: ${base}`,
      `Title: ${title}`,
    ]),
    ...(page ? [link(page.isForm ? 'The form is at' : 'The project is probably at', page.address)] : []),
  ];
  if (!pushFirst) return { blocks };
  const offer: Offer = {
    label: `Push ${pushFirst.args.branch} to ${remote}`,
    instead: [{ name: 'push', args: pushFirst.args }],
  };
  return { blocks: [text(`${pushFirst.reason}, so push it first.`), ...blocks], offers: [offer] };
}
