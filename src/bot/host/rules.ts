import { readCommit } from '../../git/commits.js';
import { abbreviated, isBranch, type RefName, shortName } from '../../git/names.js';
import { type RefMove, refMoves } from '../../plan/plan.js';
import type { Transition } from '../../plan/state.js';
import { pullRequestCommand } from '../../recipes/remote/open-pr.js';
import { suggestBranchName } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { capitalised, joined } from '../../text/phrases.js';
import { Problem, Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import { type Judged, judgeMoves } from './verdicts.js';

/** What the host's branch rules make of a plan that they do not refuse. */
export interface Ruling {
  /** Branches that get back what a force-push or deletion took: the one rewrite that protection allows. */
  putBack: Set<RefName>;
  /** Changes that go by pull request instead, each with words for the summary and the commands that replace its push. */
  rerouted: { because: string; words: string; commands: string[] }[];
  /** Branches on the host that are rewritten or deleted, which may matter to their pull requests. */
  overwritten: RefMove[];
  warnings: string[];
  caveats: string[];
}

/** Applies the host's rules to the branches that a draft would move on the remote. It may rewrite the draft. */
export async function applyHostRules(context: Context, transition: Transition, summary: string): Promise<Ruling> {
  const { draft } = context;
  const ruling: Ruling = { putBack: new Set(), rerouted: [], overwritten: [], warnings: [], caveats: [] };
  const all = await judgeMoves(context, refMoves(transition, draft.hosted), draft.newCommits);
  for (const judged of all) {
    const { move, rules, push, verdict } = judged;
    const { name, from, remote = '' } = move;
    if (verdict.kind === 'refuse') throw new Refusal(verdict.reason, verdict.nextStep);
    if (verdict.kind !== 'protected') ruling.warnings.push(...verdict.warnings);
    if (from && rules?.isProtected) draft.remotes.learnProtected(remote, name);
    ruling.caveats.push(...caveatsOf(judged));
    if (push.putsBack) {
      ruling.putBack.add(name);
      ruling.warnings.push(
        `${shortName(name)} is protected. Putting it back is the one rewrite that I allow there, and the host may still refuse it.`,
      );
    }
    if (verdict.kind === 'pullRequest') ruling.rerouted.push(await reroute(context, move, summary, verdict.because));
    else if (rules && from && isBranch(name) && (push.putsBack || push.action !== 'update'))
      ruling.overwritten.push(move);
  }
  const unasked = context.forge ? all.filter(({ rules }) => !rules).map(({ move }) => shortName(move.name)) : [];
  if (unasked.length > 0)
    ruling.caveats.push(`With so many branches, I did not read the host's rules for ${joined(unasked)}`);
  return { ...ruling, caveats: [...new Set(ruling.caveats)] };
}

function caveatsOf({ move: { name, from }, rules }: Judged): string[] {
  if (!rules?.unreadable) return [];
  const isCareful = from && isBranch(name);
  return [
    `${rules.unreadable} So ${isCareful ? `I treat ${shortName(name)} as protected` : 'the host may refuse the push'}.`,
  ];
}

/** Turns a push into a new branch and a pull request, even if the bot's credential could bypass the rule. */
async function reroute(
  context: Context,
  { name, from, to, remote = '' }: RefMove,
  summary: string,
  because: string,
): Promise<Ruling['rerouted'][number]> {
  const { draft, repository, person } = context;
  const tip = await readCommit(repository, to as NonNullable<typeof to>);
  const head = suggestBranchName(draft, 'mulligan', tip.subject);
  const [ofHead] = await judgeMoves(context, [{ name: head, from: null, to, remote }], draft.newCommits);
  if (ofHead?.verdict.kind === 'refuse') {
    throw new Refusal(
      `As ${because}, I would push this to a new branch, but the host would refuse that too.\n${ofHead.verdict.reason}`,
      'Put the change on a branch that the rules allow, and ask me to open a pull request from it.',
    );
  }
  const title = tip.parents[0] === from ? tip.subject : capitalised(summary);
  const proposal = {
    head: shortName(head),
    base: shortName(name),
    title,
    body: `Asked for by ${person.name}, through Mulligan.`,
  };
  draft.setRemoteRef(remote, name, from, from);
  draft.setRemoteRef(remote, head, null, to);
  draft.setPullRequest(proposal, 'open');
  const source = draft.hosted && draft.newCommits.some(({ id }) => id === to) ? 'HEAD' : abbreviated(tip.id);
  return {
    because,
    words: `; as ${because}, push that to a new branch, ${proposal.head}, and open a pull request`,
    commands: [git('push', remote, `${source}:${head}`), pullRequestCommand(proposal)],
  };
}

export async function affectedPullRequests(
  { forge }: Context,
  { name, to }: RefMove,
  { before }: Transition,
): Promise<string[]> {
  const branch = shortName(name);
  // Skip a branch whose pull request the plan itself opens or closes: the preview says so already.
  if (!forge || [...before.pullRequests.keys()].some((key) => key.startsWith(`${branch}:`))) return [];
  try {
    const affected = (
      await Promise.all([
        forge.pullRequests({ head: branch, state: 'open' }),
        forge.pullRequests({ base: branch, state: 'open' }),
      ])
    ).flat();
    const names = joined(affected.map(({ number, title }) => `#${number} "${title}"`));
    return affected.length > 0
      ? [`This ${to ? 'changes' : 'closes'} the open pull request${affected.length > 1 ? 's' : ''} ${names}`]
      : [];
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return [`I could not check which pull requests this affects. ${error.reason}`];
  }
}
