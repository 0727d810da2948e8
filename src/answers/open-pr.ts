import { type Block, link, list, text } from '../reply/blocks.js';
import { pullRequestFor } from '../resolvers/pull-request-for.js';
import { counted } from '../text/phrases.js';
import type { Answer } from './answer.js';
import { pullRequestPage } from './web-address.js';

/** For a host that we have no way into. */
export const openPr: Answer = async (context) => {
  const { remote, head, base, title, commits, pushFirst } = await pullRequestFor(context);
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
  const offer = { label: `Push ${pushFirst.intent.branch} to ${remote}`, instead: [pushFirst.intent] };
  return { blocks: [text(`${pushFirst.reason}, so push it first.`), ...blocks], offers: [offer] };
};
