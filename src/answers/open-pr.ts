import { readCommit } from '../git/commits.js';
import { aheadBehind } from '../git/history.js';
import { branchRef, isBranch, type RefName, shortName } from '../git/names.js';
import { askWhichRef, requireCommits, workingLine } from '../request/branches.js';
import type { Context } from '../request/context.js';
import { Impasse, type Offer, Question } from '../request/questions.js';
import { type Block, list, text } from '../text/blocks.js';
import { counted } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import type { Answer } from './answer.js';
import { pullRequestPage } from './web-address.js';

export const openPr: Answer = async (context) => {
  const { intent, draft, repository } = context;
  const line = requireCommits(await workingLine(context, intent.branch ?? intent.source));
  if (!line.ref)
    throw new Impasse('A pull request needs a branch, and you are on none.', 'Make a branch here first.', [
      { label: 'Make a branch here', instead: [{ name: 'create_branch', switchTo: true }] },
    ]);
  const upstream = draft.upstream(line.ref);
  const remote = intent.remote ?? upstream?.remote ?? draft.remotes.usual;
  if (!remote || !draft.remotes.names.includes(remote))
    throw new Refusal(
      `This repository has no remote${remote ? ` called ${remote}` : ''} to open a pull request on.`,
      'Add one with `git remote add origin URL`, then ask again.',
    );
  const base = baseOf(context, remote);
  if (base === line.ref)
    throw new Impasse(
      `A pull request goes from one branch into another, and both would be ${line.name}`,
      'Name the branch that holds your work, or move your commits to a new one.',
      [{ label: 'List the branches', instead: [{ name: 'list_branches' }] }],
    );
  const baseTip = draft.refs.get(draft.remotes.branch(remote, base).tracking) ?? line.tip;
  const { ahead } = await aheadBehind(repository, line.tip, baseTip);
  if (ahead === 0)
    throw new Refusal(
      `${line.name} has no commits that ${shortName(base)} lacks.`,
      'Commit your work, then ask again.',
    );

  // A branch started from origin/main tracks it, but is not published as it.
  const isPublishedAs = upstream?.remote === remote && upstream.ref !== base;
  const published = isPublishedAs ? upstream : draft.remotes.branch(remote, line.ref);
  const proposal = { branch: shortName(published.ref), base: shortName(base) };
  const page = pullRequestPage(draft.config.get(`remote.${remote}.url`) ?? '', proposal);
  const blocks: Block[] = [
    list("Open the pull request on your host's website, with:", [
      `Branch: ${proposal.branch} (${counted(ahead, 'commit')})`,
      `Base: ${proposal.base}`,
      `Title: ${intent.message ?? (await readCommit(repository, line.tip)).subject}`,
    ]),
  ];
  if (page)
    blocks.push({
      type: 'code',
      title: page.isForm ? 'The form is at:' : 'The project is probably at:',
      lines: [page.address],
    });

  const pushed = draft.refs.get(published.tracking);
  const unpushed = pushed && (await aheadBehind(repository, line.tip, pushed)).ahead;
  if (unpushed === 0) return { blocks };
  const lack = unpushed ? `has ${counted(unpushed, 'commit')} that ${remote} lacks` : `is not on ${remote} yet`;
  const push: Offer = {
    label: `Push ${line.name} to ${remote}`,
    instead: [{ name: 'push', branch: line.name, remote, target: upstream ? proposal.branch : undefined }],
  };
  return { blocks: [text(`${line.name} ${lack}, so push it first.`), ...blocks], offers: [push] };
};

/** The base, by its name on the remote. */
function baseOf(context: Context, remote: string): RefName {
  const { intent, draft } = context;
  const onRemote = [...draft.refs.keys()].flatMap((ref) => {
    if (draft.hosted) return isBranch(ref) ? [ref] : [];
    const branch = draft.remotes.behind(ref);
    return branch?.remote === remote ? [branch.ref] : [];
  });
  if (onRemote.length === 0)
    throw new Refusal(
      `I know of no branch on ${remote} to merge into.`,
      'Fetch, or push the base branch, then ask again.',
    );
  if (intent.target) {
    const names = [intent.target, intent.target.replace(`${remote}/`, '')].map(branchRef);
    return (
      names.find((ref) => onRemote.includes(ref)) ??
      askWhichRef(context, intent.target, onRemote, `branch on ${remote}`)
    );
  }
  const usual = draft.remotes.defaultBranch(remote);
  if (!usual) throw new Question('Which branch should it be merged into?', [], { asks: 'target' });
  return usual;
}
