import { mergeBase } from '../git/history.js';
import { branchRef, isValidRefName, type ObjectId, REMOTES, type RefName, shortName, TAGS } from '../git/names.js';
import { isOnBranch } from '../git/refs.js';
import { HOSTED_REMOTE } from '../plan/plan.js';
import { Refusal } from '../text/problem.js';
import type { Draft } from '../workspace/view/draft.js';
import type { Context } from './context.js';
import { nearNames } from './near-names.js';
import { branchOfNewestCommit } from './own-branch.js';
import type { Offer } from './questions.js';
import { decide, Question, RefusalWithOffers } from './questions.js';

/** The branch that a request works on. A detached HEAD counts as one, with no ref. */
export interface Branch {
  ref: RefName | null;
  /** For sentences and commands: the branch's short name, or HEAD. */
  name: string;
  /** Null before the first commit. */
  tip: ObjectId | null;
  /** HEAD is on it and its files are on disk, which is never so in a hosted clone. */
  checkedOut: boolean;
}

export type BranchWithCommits = Branch & { tip: ObjectId };

export function branchOf(draft: Draft, ref: RefName): Branch {
  return { ref, name: shortName(ref), tip: draft.tip(ref), checkedOut: !draft.hosted && draft.head === ref };
}

export function headBranch(draft: Draft): Branch {
  return isOnBranch(draft.head)
    ? branchOf(draft, draft.head)
    : { ref: null, name: 'HEAD', tip: draft.head, checkedOut: true };
}

/** The branch of exactly that name. In a hosted clone, origin/x is x. */
export function findBranch(draft: Draft, name: string): RefName | undefined {
  const bare = name.replace(/^(refs\/)?heads\//, '');
  const names = draft.hosted ? [name, bare, name.replace(`${HOSTED_REMOTE}/`, '')] : [name, bare];
  return names.map(branchRef).find((ref) => draft.refs.has(ref) || (ref === draft.head && !draft.hosted));
}

/** The remote-tracking branch called origin/x, or the only one called x on any remote. */
export function findTracking(draft: Draft, name: string): RefName | undefined {
  const exact: RefName = `${REMOTES}${name.replace(/^(refs\/)?remotes\//, '')}`;
  if (draft.refs.has(exact)) return exact;
  const found = draft.remotes.names
    .map((remote): RefName => `${REMOTES}${remote}/${name}`)
    .filter((ref) => draft.refs.has(ref));
  const preferred = draft.config.get('checkout.defaultremote') ?? draft.remotes.usual;
  return found.length === 1 ? found[0] : found.find((ref) => ref === `${REMOTES}${preferred}/${name}`);
}

/** For a name that matches none of `refs`: asks which similar one is meant, or refuses where none is similar. */
export function askWhichRef(context: Context, name: string, refs: readonly RefName[], noun: string): RefName {
  const byName = new Map(refs.map((ref) => [shortName(ref), ref]));
  const near = nearNames(name, byName.keys());
  // People say master for main, and the reverse.
  const alias = { master: 'main', main: 'master' }[name.toLowerCase()];
  if (alias && byName.has(alias) && !near.includes(alias)) near.unshift(alias);
  if (near.length === 0) {
    const listing: Offer = {
      label: noun === 'tag' ? 'List the tags' : 'List the branches',
      instead: [{ name: 'list_branches', args: { tags: noun === 'tag' } }],
    };
    throw new RefusalWithOffers(`There is no ${noun} called ${name}`, 'Check the name, then ask again.', [listing]);
  }
  const options = near.map((label) => ({ label, value: byName.get(label) as RefName }));
  return decide(context, `name:${name}`, {
    text: `There is no ${noun} called ${name}\nDid you mean ${near.length > 1 ? 'one of these' : 'this one'}?`,
    options,
  });
}

export function existingBranch(context: Context, name: string): RefName {
  const { draft } = context;
  const found = findBranch(draft, name);
  if (found) return found;
  const tracking = findTracking(draft, name);
  const remoteBranch = tracking && draft.remotes.behind(tracking);
  if (!remoteBranch) return askWhichRef(context, name, draft.branches, 'branch');
  const local = shortName(remoteBranch.ref);
  const key = `own:${name}`;
  if (context.decisions[key] && draft.refs.has(remoteBranch.ref)) return remoteBranch.ref;
  const offer: Offer = draft.refs.has(remoteBranch.ref)
    ? { label: `Do it on your own ${local} instead` }
    : { label: `Switch to ${local} first, then do it`, first: [{ name: 'switch_branch', args: { branch: local } }] };
  throw new Question(`${shortName(remoteBranch.tracking)} is the remote's branch, and here I work on yours.`, [
    { ...offer, decisions: { [key]: 'yes' } },
  ]);
}

/** The branch named; else the one checked out, or in a hosted clone the conversation's, else the person's own. */
export async function branchToChange(context: Context, name: string | undefined): Promise<Branch> {
  const { draft, report } = context;
  if (!draft.hosted)
    return name && name !== 'HEAD' ? branchOf(draft, existingBranch(context, name)) : headBranch(draft);
  let ref = name && name !== 'HEAD' ? existingBranch(context, name) : undefined;
  if (!ref && report.discussed.branch && draft.refs.has(report.discussed.branch)) ref = report.discussed.branch;
  ref ??= await branchOfNewestCommit(context);
  draft.head = ref;
  report.discussed.branch = ref;
  return branchOf(draft, ref);
}

/** For looking, not changing: where nothing says which branch, a hosted clone shows its default one instead of asking. */
export async function branchToShow(context: Context, name: string | undefined): Promise<Branch> {
  const tracking = name && !findBranch(context.draft, name) && findTracking(context.draft, name);
  if (tracking) return branchOf(context.draft, tracking);
  try {
    return await branchToChange(context, name);
  } catch (error) {
    if (name || !(error instanceof Question)) throw error;
    return headBranch(context.draft);
  }
}

/** The branch, cut back to the newest commit that its upstream has. Without an upstream, all of it. */
export async function pushedPart(
  { draft, repository }: Context,
  branch: BranchWithCommits,
): Promise<BranchWithCommits> {
  const tracking = branch.ref && draft.upstream(branch.ref)?.tracking;
  const pushed = tracking && draft.refs.get(tracking);
  return { ...branch, tip: (pushed && (await mergeBase(repository, branch.tip, pushed))) || branch.tip };
}

export function requireCommits(branch: Branch): BranchWithCommits {
  if (!branch.tip) throw new Refusal(`${branch.name} has no commits yet.`, 'Make a first commit, then ask again.');
  return { ...branch, tip: branch.tip };
}

/** The ref that stops `ref` from being made: itself, or one that git would need as both a file and a folder. */
export function conflictingRef(draft: Draft, ref: RefName): RefName | undefined {
  const clashes = (other: RefName): boolean => other.startsWith(`${ref}/`) || ref.startsWith(`${other}/`);
  return draft.refs.has(ref) ? ref : [...draft.refs.keys(), ...draft.originalRefs.keys()].find(clashes);
}

/** `ref`, once its name is known to be legal and free. */
export function requireFreeRef(context: Context, ref: RefName): RefName {
  const [name, noun] = [shortName(ref), ref.startsWith(TAGS) ? 'tag' : 'branch'];
  if (!isValidRefName(name)) {
    const tidy = slug(name);
    const offers = tidy && !name.startsWith('-') ? [{ label: `Call it ${tidy}`, with: { newName: tidy } }] : [];
    throw new Question(
      `Git does not allow a ${noun} called ${name}\nA name cannot start with a dash, or hold spaces, two dots or any of ~ ^ : ? * [ \\. What should it be called?`,
      offers,
      { asks: 'newName' },
    );
  }
  const taken = conflictingRef(context.draft, ref);
  if (!taken) return ref;
  const reason =
    taken === ref
      ? `There is already a ${noun} called ${name}`
      : `Git cannot have both ${name} and ${shortName(taken)}`;
  const other = shortName(
    numbered(context.draft, ref.replace(name, name.replaceAll('/', taken === ref ? '/' : '-')) as RefName),
  );
  throw new Question(
    `${reason}\nWhat should it be called instead?`,
    [{ label: `Call it ${other}`, with: { newName: other } }],
    { asks: 'newName' },
  );
}

/** A free branch named after what it holds, such as kept-try-a-cache. */
export function suggestBranchName(draft: Draft, prefix: string, subject: string): RefName {
  const words = slug(subject).split('-').slice(0, 4).join('-').slice(0, 32).replace(/-$/, '');
  return numbered(draft, branchRef([prefix, words].filter(Boolean).join('-') || 'work'));
}

function numbered(draft: Draft, ref: RefName): RefName {
  for (let number = 1; ; number += 1) {
    const candidate: RefName = number === 1 ? ref : `${ref}-${number}`;
    if (!conflictingRef(draft, candidate)) return candidate;
  }
}

function slug(text: string): string {
  return text
    .toLowerCase()
    .replace(/['’]/g, '')
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 60);
}
