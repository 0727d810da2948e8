import { branchRef, shortName, tagRef } from '../../git/names.js';
import { findTracking } from '../../resolvers/branches.js';
import { readMoves } from '../../resolvers/moves.js';
import { nearNames } from '../../resolvers/near-names.js';
import { OperationHistory } from '../../resolvers/operations.js';
import { decide, type Offer, type Option, RefusalWithOffers } from '../../resolvers/questions.js';
import { ago, counted, shortened } from '../../text/phrases.js';
import type { Outcome, Recipe } from '../recipe.js';
import { reverseOperations } from '../reversal/operations.js';
import { bringBack, describeLost } from './lost/bring-back.js';
import type { Search } from './lost/find.js';
import { lostById, narrowed } from './lost/narrow.js';
import { inTheStash, onAnotherBranch, ownDiscards, type Whereabouts } from './lost/not-lost.js';
import { pinnedOperations } from './lost/pinned.js';
import { savedFiles } from './lost/saved-files.js';
import { findLost, type Lost } from './lost/search.js';
import { NEVER_GIVEN, restoreStagedBlobs, stagedBlobs, WHERE_ELSE } from './lost/staged-blobs.js';

const MOST_OPTIONS = 8;

/** One way of getting something back. */
interface Way {
  key: string;
  label(): string;
  take(): Promise<Outcome>;
}

interface Leads {
  likely: Way[];
  /** Put to the user only where nothing is likely, and never taken unasked. */
  unlikely?: Way[];
  safe?: Whereabouts[];
}

export const recover: Recipe = {
  restores: true,
  async plan(context) {
    const { intent, draft, repository } = context;
    const [named] = intent.commits ?? [];
    if (named?.by === 'revision') return bringBack(context, await lostById(context, named));
    const headLog = draft.hosted ? [] : await readMoves(repository, 'HEAD');
    const search = { ...context, headLog, pinned: await pinnedOperations(context) };
    const lost = await narrowed(search, await findLost(search));
    const namesMissingRef = intent.branch && !draft.refs.has(branchRef(intent.branch)) && intent.lost !== 'stash';
    const isRef = intent.lost === 'branch' || intent.lost === 'tag' || namesMissingRef;
    return choose(search, isRef ? refLeads(search, lost) : await workLeads(search, lost));
  },
};

const waysFor = (search: Search, lost: readonly Lost[], calledNow?: string): Way[] =>
  lost.map((one) => ({
    key: `${one.kind} ${one.name} ${one.id}`,
    label: () => `Bring back ${describeLost(one)}`,
    take: () => bringBack(search, one, calledNow),
  }));

function refLeads(search: Search, lost: readonly Lost[]): Leads {
  const { intent, draft } = search;
  const kind = intent.lost === 'tag' ? 'tag' : 'branch';
  const remote = draft.remotes.names.find((name) => intent.branch?.startsWith(`${name}/`));
  const name = remote ? intent.branch?.slice(remote.length + 1) : intent.branch;
  if (name && draft.refs.has(kind === 'tag' ? tagRef(name) : branchRef(name))) throw stillThere(search, kind, name);

  const refs = lost.filter((one) => one.kind === kind);
  const nameless = kind === 'tag' ? [] : lost.filter((one) => one.kind === 'commits' && !one.isSuperseded);
  const deleted = refs.filter(({ isHearsay }) => !isHearsay);
  if (!name) return { likely: waysFor(search, deleted), unlikely: waysFor(search, [...nameless, ...refs]) };
  const near = nearNames(
    name,
    refs.map((one) => one.name ?? ''),
  ).flatMap((other) => refs.filter((one) => one.name === other));
  return {
    likely: waysFor(
      search,
      refs.filter((one) => one.name === name),
    ),
    unlikely: waysFor(search, near.length > 0 ? near : [...deleted, ...nameless], name),
  };
}

function stillThere({ draft }: Search, kind: 'tag' | 'branch', name: string): RefusalWithOffers {
  const offers: Offer[] = [{ label: 'Look for lost commits', instead: [{ name: 'recover', lost: 'commits' }] }];
  if (kind === 'branch' && !draft.hosted && draft.remotes.usual) {
    const tracking = findTracking(draft, name);
    offers.unshift({
      label: `Push ${name}${tracking ? ` to ${shortName(tracking)} again` : ''}`,
      instead: [{ name: 'push', branch: name }],
    });
  }
  return new RefusalWithOffers(
    `The ${kind} ${name} is still here.`,
    'If a remote has lost it, a push puts it back.',
    offers,
  );
}

async function workLeads(search: Search, lost: readonly Lost[]): Promise<Leads> {
  const wanted = search.intent.lost;
  const stashes = waysFor(
    search,
    lost.filter(({ kind }) => kind === 'stash'),
  );
  if (wanted === 'stash') return { likely: stashes, safe: stashes.length > 0 ? [] : await inTheStash(search) };

  const lines = lost.filter(({ kind, hasMissing, isHearsay }) => kind !== 'stash' && hasMissing && !isHearsay);
  const commits = waysFor(
    search,
    lines.filter(({ isSuperseded }) => !isSuperseded),
  );
  const oldVersions = waysFor(
    search,
    lines.filter(({ isSuperseded }) => isSuperseded),
  );
  const elsewhere = commits.length > 0 ? [] : await onAnotherBranch(search);
  if (wanted === 'commits') return { likely: commits, unlikely: oldVersions, safe: elsewhere };

  const history = new OperationHistory(search);
  const undos = ownDiscards(search, history).map(
    (operation): Way => ({
      key: `operation ${operation.number}`,
      label: () =>
        `Undo operation ${operation.number} (${shortened(operation.summary, 60)}, ${ago(operation.at / 1000)})`,
      take: () => reverseOperations(search, history, [operation]),
    }),
  );
  const saved = await savedFiles(search);
  const savedWays = (wantsLikely: boolean): Way[] =>
    saved.flatMap(({ key, label, isLikely, restore }) =>
      isLikely === wantsLikely ? { key, label: () => label, take: restore } : [],
    );
  const discards = [...undos, ...savedWays(true)];
  const blobs = await stagedBlobs(search);
  const staged: Way[] = blobs.slice(0, 1).map(({ writtenAt }) => ({
    key: 'staged',
    label: () => `Bring back ${counted(blobs.length, 'file')} that I had staged (${ago(writtenAt / 1000)})`,
    take: () => restoreStagedBlobs(search, blobs),
  }));
  const safe = [...(await inTheStash(search)), ...elsewhere];
  return wanted === 'changes'
    ? {
        likely: [...discards, ...staged],
        unlikely: [...savedWays(false), ...stashes, ...commits],
        safe: discards.length + staged.length > 0 ? [] : safe,
      }
    : {
        likely: [...discards, ...commits, ...stashes, ...staged],
        unlikely: [...savedWays(false), ...oldVersions],
        safe,
      };
}

function choose(search: Search, { likely, unlikely = [], safe = [] }: Leads): Promise<Outcome> {
  const [only, second] = likely;
  if (only && !second && safe.length === 0) return only.take();
  const ways = (only ? likely : unlikely).slice(0, MOST_OPTIONS);
  const [reason, nextStep] = noTrace(search);
  const places = safe.map(({ text }) => text);
  const offers = safe.map(({ offer }) => offer);
  if (ways.length === 0) {
    const more: Offer[] = search.intent.files
      ? [{ label: 'Restore it from a commit', instead: [{ name: 'restore_file', files: search.intent.files }] }]
      : [];
    throw new RefusalWithOffers([...places, reason].join('\n'), nextStep, [
      ...offers,
      ...more,
      { label: 'Show what happened here', instead: [{ name: 'reflog' }] },
    ]);
  }
  const options: Option<string>[] = [...offers, ...ways.map(({ key, label }) => ({ label: label(), value: key }))];
  const total = (only ? likely : unlikely).length;
  const cut =
    total > ways.length ? ` These are the newest of ${total}; name a file or words of its message to see others.` : '';
  const question = only
    ? 'Git still has these. Which one do you mean?'
    : `${reason}\nI did find what follows. Is it among these?`;
  const key = decide(search, 'recover', { text: [...places, question + cut].join('\n'), options });
  return (ways.find((way) => way.key === key) as Way).take();
}

function noTrace({ intent, draft }: Search): [reason: string, nextStep: string] {
  const { lost = 'work', branch } = intent;
  const thing = {
    branch: 'deleted branch',
    tag: 'deleted tag',
    stash: 'dropped stash',
    commits: 'lost commits',
    changes: 'lost changes',
    work: 'lost work',
  }[lost];
  const isName = branch && !draft.refs.has(branchRef(branch));
  const reason = `I find no ${isName ? `deleted ${lost === 'tag' ? 'tag' : 'branch'} called ${branch}` : `${thing}.`}`;
  if (draft.hosted)
    return [
      reason,
      'I see only what was pushed, and only since my first fetch. Run `mulligan` in a checkout that had it, and say the same.',
    ];
  if (!isName && (lost === 'changes' || lost === 'work')) return [`${reason} ${NEVER_GIVEN}`, WHERE_ELSE];
  if (lost === 'stash')
    return [
      reason,
      'A stash stays in the clone where it was made, and git clears dropped ones away after about two weeks.',
    ];
  return [reason, 'If it was ever pushed, say "fetch". Otherwise look in the clone where it was made, or in a backup.'];
}
