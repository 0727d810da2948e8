import { branchRef, shortName, tagRef } from '../../git/names.js';
import { wordsIn } from '../../language/words/shapes.js';
import { findTracking } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { readMoves } from '../../resolvers/moves.js';
import { nearNames } from '../../resolvers/near-names.js';
import { decide, type Offer, type Option, RefusalWithOffers } from '../../resolvers/questions.js';
import { ago, counted } from '../../text/phrases.js';
import type { Handler, Outcome } from '../recipe.js';
import { bringBack, describeLost } from './lost/bring-back.js';
import { lostById } from './lost/by-id.js';
import type { Search } from './lost/candidate.js';
import { ownDiscards } from './lost/discards.js';
import { filterByTime, filterLost } from './lost/filter.js';
import { inTheStash, type NotLost, onAnotherBranch } from './lost/not-lost.js';
import { pinnedOperations } from './lost/pinned.js';
import { savedFiles } from './lost/saved-files.js';
import { findLost, type Lost } from './lost/search.js';
import { restoreStagedBlobs, stagedBlobs, TRY_EDITOR_OR_BACKUP, UNSTAGED_IS_GONE } from './lost/staged-blobs.js';
import type { Wanted } from './lost/wanted.js';
import { checkWanted } from './lost/wanted.js';

const MOST_OPTIONS = 8;

/** One way of getting something back. */
interface Recovery {
  key: string;
  label(): string;
  restore(): Promise<Outcome>;
  /** It comes back as a branch or tag, so it can be given a name. */
  isRef?: boolean;
}

interface Recoveries {
  likely: Recovery[];
  /** Offered only if nothing is likely, and never taken without asking. */
  unlikely?: Recovery[];
  notLost?: NotLost[];
}

export const recover: Handler<'recover'> = async (context, args, copy) => {
  const wanted = checkWanted(args);
  const { lost, name, commit } = wanted;
  if (commit?.by === 'revision') {
    const found = await lostById(context, commit.text, wanted);
    return take(wanted, recoveryOf({ ...context, wanted }, found));
  }
  const headMoves = copy ? await readMoves(context.repository, 'HEAD') : [];
  const search = { ...context, wanted, headMoves, pinned: await pinnedOperations(context) };
  const found = await filterLost(context, wanted, await findLost(search));
  const namesMissingBranch = name && !context.draft.refs.has(branchRef(name)) && lost !== 'stash';
  const wantsRef = lost === 'branch' || lost === 'tag' || namesMissingBranch;
  return choose(search, wantsRef ? refRecoveries(search, found) : await workRecoveries(search, found));
};

const recoveryOf = (context: Context & Pick<Search, 'wanted'>, lost: Lost, formerName?: string): Recovery => ({
  key: `${lost.kind} ${lost.name} ${lost.id}`,
  label: () => `Bring back ${describeLost(lost)}`,
  restore: () => bringBack(context, lost, { newName: context.wanted.newName, formerName }),
  isRef: lost.kind !== 'stash',
});

function refRecoveries(search: Search, found: readonly Lost[]): Recoveries {
  const { wanted, draft } = search;
  const kind = wanted.lost === 'tag' ? 'tag' : 'branch';
  const remote = draft.remotes.names.find((name) => wanted.name?.startsWith(`${name}/`));
  const name = remote ? wanted.name?.slice(remote.length + 1) : wanted.name;
  if (name && draft.refs.has(kind === 'tag' ? tagRef(name) : branchRef(name))) throw stillThere(search, kind, name);

  const recoveries = (list: Lost[]): Recovery[] => list.map((lost) => recoveryOf(search, lost, name));
  const refs = found.filter((lost) => lost.kind === kind);
  const nameless = kind === 'tag' ? [] : found.filter((lost) => lost.kind === 'commits' && !lost.isSuperseded);
  const deleted = refs.filter(({ isIndirect }) => !isIndirect);
  if (!name) return { likely: recoveries(deleted), unlikely: recoveries([...nameless, ...refs]) };
  const called = (name: string): Lost[] => refs.filter((lost) => lost.name === name);
  const names = refs.map((lost) => lost.name ?? '');
  const near = nearNames(name, names).flatMap(called);
  // "The spot branch" is spot-instances. A misspelt name is only offered.
  const described = names.filter((each) => wordsIn(name).every((word) => wordsIn(each).includes(word)));
  const meant = names.includes(name) ? [name] : [...new Set(described)];
  return {
    likely: recoveries(meant.flatMap(called)),
    unlikely: recoveries(near.length > 0 ? near : [...deleted, ...nameless]),
  };
}

function stillThere({ draft }: Search, kind: 'tag' | 'branch', name: string): RefusalWithOffers {
  const offers: Offer[] = [
    { label: 'Look for lost commits', instead: [{ name: 'recover', args: { lost: 'commits' } }] },
  ];
  if (kind === 'branch' && draft.workingCopy && draft.remotes.usual) {
    const tracking = findTracking(draft, name);
    offers.unshift({
      label: `Push ${name}${tracking ? ` to ${shortName(tracking)} again` : ''}`,
      instead: [{ name: 'push', args: { branch: name } }],
    });
  }
  return new RefusalWithOffers(
    `The ${kind} ${name} is still here.`,
    'If a remote has lost it, a push puts it back.',
    offers,
  );
}

async function workRecoveries(search: Search, found: readonly Lost[]): Promise<Recoveries> {
  const { wanted } = search;
  const recoveries = (list: Lost[]): Recovery[] => list.map((lost) => recoveryOf(search, lost));
  const stashes = recoveries(found.filter(({ kind }) => kind === 'stash'));
  if (wanted.lost === 'stash') return { likely: stashes, notLost: stashes.length > 0 ? [] : await inTheStash(search) };

  const tips = found.filter(({ kind, hasMissing, isIndirect }) => kind !== 'stash' && hasMissing && !isIndirect);
  const commits = recoveries(tips.filter(({ isSuperseded }) => !isSuperseded));
  const oldVersions = recoveries(tips.filter(({ isSuperseded }) => isSuperseded));
  const elsewhere = commits.length > 0 ? [] : await onAnotherBranch(search);
  if (wanted.lost === 'commits' || wanted.commit) return { likely: commits, unlikely: oldVersions, notLost: elsewhere };

  const saved = filterByTime(wanted, [...ownDiscards(search), ...(await savedFiles(search))]).map((files) => ({
    ...files,
    label: () => files.label,
  }));
  const [discards, doubtful] = [saved.filter(({ isLikely }) => isLikely), saved.filter(({ isLikely }) => !isLikely)];
  const blobs = await stagedBlobs(search);
  const staged: Recovery[] = blobs.slice(0, 1).map(({ writtenAt }) => ({
    key: 'staged',
    label: () => `Bring back ${counted(blobs.length, 'file')} that I had staged (${ago(writtenAt / 1000)})`,
    restore: () => restoreStagedBlobs(search, blobs),
  }));
  const notLost = [...(await inTheStash(search)), ...elsewhere];
  if (wanted.lost !== 'changes')
    return {
      likely: [...discards, ...commits, ...stashes, ...staged],
      unlikely: [...doubtful, ...oldVersions],
      notLost,
    };
  const likely = [...discards, ...staged];
  return { likely, unlikely: [...doubtful, ...stashes, ...commits], notLost: likely.length > 0 ? [] : notLost };
}

/** Takes the only likely recovery. Otherwise asks, or refuses if there is none. */
function choose(search: Search, { likely, unlikely = [], notLost = [] }: Recoveries): Promise<Outcome> {
  const { wanted } = search;
  const [first, second] = likely;
  if (first && !second && notLost.length === 0) return take(wanted, first);
  const all = first ? likely : unlikely;
  const [reason, nextStep] = nothingFound(search);
  const places = notLost.map(({ text }) => text);
  const offers = notLost.map(({ offer }) => offer);
  if (all.length === 0) {
    const { files } = wanted;
    if (files?.paths)
      offers.push({ label: 'Restore it from a commit', instead: [{ name: 'restore_file', args: { files } }] });
    offers.push({ label: 'Show what happened here', instead: [{ name: 'reflog', args: {} }] });
    throw new RefusalWithOffers([...places, reason].join('\n'), nextStep, offers);
  }
  const shown = all.slice(0, MOST_OPTIONS);
  const options: Option<string>[] = [...offers, ...shown.map(({ key, label }) => ({ label: label(), value: key }))];
  const more =
    all.length > shown.length
      ? ` These are the newest of ${all.length}; name a file or words of its message to see others.`
      : '';
  const question = first
    ? 'Git still has these. Which one do you mean?'
    : `${reason}\nI did find what follows. Is it among these?`;
  const chosen = decide(search, 'recover', { text: [...places, question + more].join('\n'), options });
  return take(wanted, shown.find(({ key }) => key === chosen) as Recovery);
}

function take({ newName }: Wanted, { isRef, restore }: Recovery): Promise<Outcome> {
  if (isRef || !newName) return restore();
  throw new RefusalWithOffers(
    `What I found is uncommitted work, which cannot come back as a branch called ${newName}`,
    'Bring it back first, then move it to a branch.',
    [{ label: 'Bring it back as it was', with: { newName: undefined } }],
  );
}

function nothingFound({ wanted, draft }: Search): [reason: string, nextStep: string] {
  const { lost = 'work', name } = wanted;
  const thing = {
    branch: 'deleted branch',
    tag: 'deleted tag',
    stash: 'dropped stash',
    commits: 'lost commits',
    changes: 'lost changes',
    work: 'lost work',
  }[lost];
  const isName = name && !draft.refs.has(branchRef(name));
  const reason = `I find no ${isName ? `deleted ${lost === 'tag' ? 'tag' : 'branch'} called ${name}` : `${thing}.`}`;
  if (!draft.workingCopy)
    return [
      reason,
      'I see only what was pushed, and only since my first fetch. Run `mulligan` in a checkout that had it, and say the same.',
    ];
  if (!isName && (lost === 'changes' || lost === 'work'))
    return [`${reason} ${UNSTAGED_IS_GONE}`, TRY_EDITOR_OR_BACKUP];
  if (lost === 'stash')
    return [
      reason,
      'A stash stays in the clone where it was made, and git clears dropped ones away after about two weeks.',
    ];
  return [reason, 'If it was ever pushed, say "fetch". Otherwise look in the clone where it was made, or in a backup.'];
}
