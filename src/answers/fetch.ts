import { readCommits } from '../git/commits.js';
import { aheadBehind, listCommits } from '../git/history.js';
import { isBranch, isTag, type ObjectId, type RefName, shortName } from '../git/names.js';
import { type Block, list, shell, text } from '../reply/blocks.js';
import { askWhichRef, branchOf, headBranch } from '../resolvers/branches.js';
import { describeCommit } from '../resolvers/commits.js';
import type { Context } from '../resolvers/context.js';
import { fetchBranch, fetchFor, listingOf } from '../resolvers/fetching.js';
import { fetchRemoteOf, namedOnRemote, whichRemote } from '../resolvers/which-remote.js';
import { capped, counted, joined } from '../text/phrases.js';
import { git } from '../text/shell.js';
import type { Answer, Findings } from './answer.js';
import { settingsNotFollowed } from './fetch-settings.js';
import { standing } from './standing.js';

const MOST_ROWS = 15;

/** Only remote-tracking refs move, which is knowledge and not work, so a fetch needs no approval. */
export const fetch: Answer = async (context) => {
  const { intent, draft } = context;
  if (draft.hosted) {
    return {
      blocks: [
        text('My copy is up to date: I fetch before every request.'),
        shell('To update yours, run this in your checkout:', [git('fetch')]),
      ],
      offers: [{ label: 'List the branches', instead: [{ name: 'list_branches' }] }],
    };
  }
  const here = headBranch(draft);
  const spelledOut = intent.branch ? namedOnRemote(draft, intent.branch) : undefined;
  const remotes = remotesToFetch(context, spelledOut?.remote, here.ref);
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
    const news = await newsOf(context, remote, before, there);
    blocks.push(
      news.length > 0
        ? list(`Fetched ${remote}:`, capped(news, MOST_ROWS))
        : text(`Nothing is new on ${remote} since your last fetch.`),
    );
    blocks.push(...missingTags(context, remote, there), ...settingsNotFollowed(context, remote, listing).map(text));
  }
  const name = spelledOut ? shortName(spelledOut.ref) : intent.branch;
  const branch = name
    ? ([...branches].find((ref) => shortName(ref) === name) ?? askWhichRef(context, name, [...branches], 'branch'))
    : here.ref;
  const next = branch ? await nextSteps(context, branch) : { blocks: [] };
  return {
    blocks: [...blocks, ...next.blocks, text('Your own branches and files are untouched.')],
    offers: next.offers,
  };
};

function remotesToFetch(context: Context, named: string | undefined, branch: RefName | null): string[] {
  const { intent, draft } = context;
  const { config } = draft;
  const isSkipped = (remote: string): boolean =>
    config.flag(`remote.${remote}.skipfetchall`, config.flag(`remote.${remote}.skipdefaultupdate`));
  const takesAll = !intent.remote && (intent.all || (!intent.branch && config.flag('fetch.all')));
  const all = takesAll ? draft.remotes.names.filter((remote) => !isSkipped(remote)) : [];
  return all.length > 0 ? all : [whichRemote(context, named ?? fetchRemoteOf(draft, branch))];
}

async function newsOf(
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

function missingTags({ intent, draft }: Context, remote: string, there: ReadonlyMap<RefName, ObjectId>): Block[] {
  const missing = [...there.keys()].filter((ref) => isTag(ref) && !draft.refs.has(ref)).map(shortName);
  if (missing.length === 0) return intent.tags ? [text(`You have every tag that ${remote} has.`)] : [];
  return [shell(`I do not fetch tags. To get ${joined(missing)}, run:`, [git('fetch', '--tags', remote)])];
}

async function nextSteps({ draft, repository }: Context, ref: RefName): Promise<Findings> {
  const { name, tip } = branchOf(draft, ref);
  if (!draft.refs.has(ref) && ref !== draft.head)
    return { blocks: [], offers: [{ label: `Switch to ${name}`, instead: [{ name: 'switch_branch', branch: name }] }] };
  const tracking = draft.pulledFrom(ref)?.tracking;
  const theirs = tracking && draft.refs.get(tracking);
  if (!tip || !tracking || !theirs) return { blocks: [] };
  const place = shortName(tracking);
  const position = text(`${name} is ${await standing(repository, tip, theirs, place)}`);
  const incoming = await listCommits(repository, { from: [theirs], not: [tip], limit: MOST_ROWS });
  if (incoming.length === 0)
    return {
      blocks: [position],
      offers: tip === theirs ? [] : [{ label: `Push ${name}`, instead: [{ name: 'push', branch: name }] }],
    };
  const rows = (await readCommits(repository, incoming)).map(
    (commit) => `${describeCommit(commit)} by ${commit.author.name}`,
  );
  return {
    blocks: [position, list('The newest that you lack:', rows)],
    offers: [{ label: `Pull ${place} into ${name}`, instead: [{ name: 'pull', branch: name }] }],
  };
}
