import { readCommits } from '../git/commits.js';
import { aheadBehind, listCommits } from '../git/history.js';
import { isBranch, isTag, type ObjectId, type RefName, shortName } from '../git/names.js';
import { type Block, list, shell, text } from '../reply/blocks.js';
import { askWhichRef, branchOf, headBranch } from '../resolvers/branches.js';
import { describeCommit } from '../resolvers/commits.js';
import type { Context } from '../resolvers/context.js';
import { fetchBranch, fetchFor, listingOf } from '../resolvers/fetching.js';
import { fetchRemoteOf, namedOnRemote, whichRemote } from '../resolvers/which-remote.js';
import type { Args } from '../specs/specs.js';
import { capped, counted, joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import { git } from '../text/shell.js';
import type { Findings } from './answer.js';
import { settingsNotFollowed } from './fetch-settings.js';
import { describeAheadBehind } from './standing.js';

const MOST_ROWS = 15;

/** A fetch needs no approval, because it moves only remote-tracking refs and so can lose no work. */
export async function fetch(context: Context, args: Args<'fetch'>): Promise<Findings> {
  const { draft } = context;
  const here = headBranch(draft);
  const qualified = args.branch ? namedOnRemote(draft, args.branch, args.remote) : undefined;
  const remotes = remotesToFetch(context, args, qualified?.remote ?? fetchRemoteOf(draft, here.ref));
  const blocks: Block[] = [];
  const branches = new Set<RefName>();
  for (const remote of remotes) {
    const before = new Map(draft.refs);
    await fetchFor(context, remote);
    const listing = await listingOf(context, remote);
    const there = listing.ids;
    for (const ref of there.keys()) if (isBranch(ref)) branches.add(ref);
    if (!draft.remotes.names.includes(remote)) {
      const upstream = here.ref && draft.pulledFrom(here.ref);
      if (upstream?.remote === remote) await fetchBranch(context, upstream);
      blocks.push(
        text(`Fetched from ${remote}\nIt is no named remote, so git keeps no remote-tracking branches for it.`),
      );
      continue;
    }
    const news = await changesOn(context, remote, before, there);
    blocks.push(
      news.length > 0
        ? list(`Fetched ${remote}:`, capped(news, MOST_ROWS))
        : text(`Nothing is new on ${remote} since your last fetch.`),
    );
    blocks.push(
      ...missingTags(context, remote, there, args.tags),
      ...settingsNotFollowed(context, remote, listing).map(text),
    );
  }
  const name = qualified ? shortName(qualified.ref) : args.branch;
  const branch = name
    ? ([...branches].find((ref) => shortName(ref) === name) ?? askWhichRef(context, name, [...branches], 'branch'))
    : here.ref;
  const next = branch ? await nextSteps(context, branch) : { blocks: [] };
  return {
    blocks: [...blocks, ...next.blocks, text('Your own branches and files are untouched.')],
    offers: next.offers,
  };
}

function remotesToFetch(context: Context, args: Args<'fetch'>, configured: string | undefined): string[] {
  if (args.all && args.remote)
    throw new Refusal('That asks for every remote, and for only one.', 'Ask for one of the two.');
  const { draft } = context;
  const { config } = draft;
  const isSkipped = (remote: string): boolean =>
    config.flag(`remote.${remote}.skipfetchall`, config.flag(`remote.${remote}.skipdefaultupdate`));
  const takesAll = args.all ?? (!args.remote && !args.branch && config.flag('fetch.all'));
  const all = takesAll ? draft.remotes.names.filter((remote) => !isSkipped(remote)) : [];
  return all.length > 0 ? all : [whichRemote(context, args.remote, configured)];
}

async function changesOn(
  { draft, repository }: Context,
  remote: string,
  before: ReadonlyMap<RefName, ObjectId>,
  there: ReadonlyMap<RefName, ObjectId>,
): Promise<string[]> {
  const rows: string[] = [];
  for (const [tracking, id] of draft.refs) {
    const [branch, old, name] = [draft.remotes.fetchedInto(tracking), before.get(tracking), shortName(tracking)];
    if (branch?.remote !== remote) continue;
    if (!there.has(branch.ref))
      rows.push(`${name} is gone from the remote. I keep your record of it, so it can be recovered.`);
    else if (!old) rows.push(`${name} is a new branch`);
    else if (old !== id) {
      const { ahead, behind } = await aheadBehind(repository, id, old);
      rows.push(
        behind > 0
          ? `${name} was force-pushed: ${counted(behind, 'commit')} gone, ${ahead} new`
          : `${name} has ${counted(ahead, 'new commit')}`,
      );
    }
  }
  return rows;
}

function missingTags(
  { draft }: Context,
  remote: string,
  there: ReadonlyMap<RefName, ObjectId>,
  wereAskedFor?: boolean,
): Block[] {
  const missing = [...there.keys()].filter((ref) => isTag(ref) && !draft.refs.has(ref)).map(shortName);
  if (missing.length === 0) return wereAskedFor ? [text(`You have every tag that ${remote} has.`)] : [];
  return [shell(`I do not fetch tags. To get ${joined(missing)}, run:`, [git('fetch', '--tags', remote)])];
}

async function nextSteps({ draft, repository }: Context, ref: RefName): Promise<Findings> {
  const { name, tip } = branchOf(draft, ref);
  if (!draft.refs.has(ref) && ref !== draft.head)
    return {
      blocks: [],
      offers: [{ label: `Switch to ${name}`, instead: [{ name: 'switch_branch', args: { branch: name } }] }],
    };
  const tracking = draft.pulledFrom(ref)?.tracking;
  const theirs = tracking && draft.refs.get(tracking);
  if (!tip || !tracking || !theirs) return { blocks: [] };
  const upstream = shortName(tracking);
  const position = text(`${name} is ${await describeAheadBehind(repository, tip, theirs, upstream)}`);
  const incoming = await listCommits(repository, { from: [theirs], not: [tip], limit: MOST_ROWS });
  if (incoming.length === 0)
    return {
      blocks: [position],
      offers: tip === theirs ? [] : [{ label: `Push ${name}`, instead: [{ name: 'push', args: { branch: name } }] }],
    };
  const rows = (await readCommits(repository, incoming)).map(
    (commit) => `${describeCommit(commit)} by ${commit.author.name}`,
  );
  return {
    blocks: [position, list('The newest that you lack:', rows)],
    offers: [{ label: `Pull ${upstream} into ${name}`, instead: [{ name: 'pull', args: { branch: name } }] }],
  };
}
