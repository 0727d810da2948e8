import type { Forge } from '../../forge/forge.js';
import { NO_RULES, type RefRules } from '../../forge/ref-rules.js';
import { isSameRepository } from '../../git/address.js';
import { isBranch, isTag, type RefName, shortName } from '../../git/names.js';
import type { NewCommit, RefMove } from '../../plan/plan.js';
import { type RemoteHistoryContext, restoresLostCommits } from '../../resolvers/remote-history.js';
import { approvalStepsFor } from '../../workspace/apply/finalise.js';
import type { Draft } from '../../workspace/view/draft.js';
import { judge, type RefPush, type Verdict } from './judge.js';
import { actionOf, contentOf, NO_CONTENT, type PushContext } from './pushed.js';

// Each branch's rules cost API calls. Further branches are left for the host to refuse.
const MOST_BRANCHES_CHECKED = 20;

export interface Judged {
  move: RefMove;
  /** Absent where the host was not asked. */
  rules?: RefRules;
  push: RefPush;
  verdict: Verdict;
}

/** Asks the host for its rules afresh, and judges each move that goes there. It leaves the draft as it is. */
export async function judgeMoves(
  context: RemoteHistoryContext,
  allMoves: readonly RefMove[],
  newCommits: readonly NewCommit[],
): Promise<Judged[]> {
  const { draft, forge, repository } = context;
  const moves = allMoves.filter(
    ({ remote, name }) => remote && goesToHost(draft, remote) && (isBranch(name) || isTag(name)),
  );
  const found = forge ? await rulesFor(forge, moves) : new Map<RefName, RefRules>();
  let pushContext: PushContext | undefined;
  const judged: Judged[] = [];
  for (const move of moves) {
    const { name, from, remote = '' } = move;
    const rules = found.get(name);
    if (!rules && isTag(name)) continue;
    const limits = rules?.limits ?? [];
    if (limits.length > 0) pushContext ??= await pushContextOf(draft, newCommits);
    const isProtected = Boolean(from && rules?.isProtected) || draft.remotes.isProtected(remote, name);
    const push: RefPush = {
      ref: name,
      action: await actionOf(repository, move),
      putsBack: isProtected && (await restoresLostCommits(context, move)),
      canSign: !draft.hosted,
      ...(pushContext ? await contentOf(pushContext, move, limits) : NO_CONTENT),
    };
    judged.push({ move, rules, push, verdict: judge(rules ?? NO_RULES, push) });
  }
  return judged;
}

/** Whether a push to `remote` reaches the forge's repository, which is the usual remote's, and not, say, a fork. */
function goesToHost({ hosted, remotes }: Draft, remote: string): boolean {
  if (hosted || !remotes.usual) return hosted;
  const host = remotes.fetchUrl(remotes.usual);
  // The usual remote may push through an ssh alias, which hides the host's name but not the repository's.
  const ending = (url: string): string => url.split(/[/:]/).filter(Boolean).slice(-2).join('/');
  return remotes
    .pushTargets(remote)
    .some(
      ({ url }) =>
        isSameRepository(url, host) || (remote === remotes.usual && isSameRepository(ending(url), ending(host))),
    );
}

async function rulesFor(forge: Forge, moves: readonly RefMove[]): Promise<Map<RefName, RefRules>> {
  // Branches that exist come first, since they have something to lose.
  const refs = moves.toSorted((a, b) => Number(!a.from) - Number(!b.from)).map(({ name }) => name);
  const [branches, tags] = [refs.filter(isBranch).slice(0, MOST_BRANCHES_CHECKED), refs.filter(isTag)];
  const rules = await Promise.all([
    ...branches.map((branch) => forge.rulesOf(shortName(branch))),
    tags.length > 0 ? forge.rulesOfTags(tags.map(shortName)) : [],
  ]);
  const inOrder = rules.flat();
  return new Map([...branches, ...tags].map((ref, index) => [ref, inOrder[index] ?? NO_RULES]));
}

async function pushContextOf(
  { repository, hosted, remotes, originalRefs }: Draft,
  newCommits: readonly NewCommit[],
): Promise<PushContext> {
  const { signsCommits, hooks } = await approvalStepsFor(repository, { newCommits: hosted ? [] : [...newCommits] });
  const isOnHost = (ref: RefName): boolean => (hosted ? isBranch(ref) : remotes.behind(ref)?.remote === remotes.usual);
  const reworded = newCommits.filter((commit) =>
    [hooks, commit.hooks].every((list) => list.some((hook) => hook.endsWith('commit-msg'))),
  );
  return {
    repository,
    onHost: [...originalRefs].filter(([ref]) => isOnHost(ref)).map(([, id]) => id),
    toBeSigned: new Set(signsCommits ? newCommits.map(({ id }) => id) : []),
    toBeReworded: new Set(reworded.map(({ id }) => id)),
  };
}
