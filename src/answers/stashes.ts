import type { RepoPath } from '../git/names.js';
import { diffTrees } from '../git/trees.js';
import { list, text } from '../reply/blocks.js';
import type { Context } from '../resolvers/context.js';
import { pickFiles } from '../resolvers/files.js';
import {
  describeStash,
  FIND_DROPPED,
  findStash,
  fits,
  listStashes,
  readStash,
  type Stash,
} from '../resolvers/stashes.js';
import { isPartial, stashName } from '../specs/file-commands.js';
import type { FileSelection } from '../specs/kinds.js';
import type { Args } from '../specs/specs.js';
import { ago, capped, joined } from '../text/phrases.js';
import type { WorkingCopy } from '../workspace/view/working-copy.js';
import type { Findings } from './answer.js';
import { describeChanges } from './changes/patch.js';

const MOST_STASHES = 20;
const MOST_OFFERS = 3;

/** Shows one stash, or lists several. */
export async function showStashes(context: Context, args: Args<'unstash'>, copy: WorkingCopy): Promise<Findings> {
  const stashes = await listStashes(copy);
  if (stashes.length === 0) return { blocks: [text('You have no stashes.')], offers: [FIND_DROPPED] };
  if (args.stashAction === 'show' && !args.all) return show(context, findStash(context, stashes, args), args.files);
  const fitting = stashes.filter((stash) => fits(stash, args));
  if (fitting.length === 0) context.report.note('No stash has that number or message, so these are all of them.');
  return overview(context, fitting.length > 0 ? fitting : stashes, args.files);
}

async function overview(
  context: Context,
  stashes: readonly Stash[],
  selection: FileSelection | undefined,
): Promise<Findings> {
  const { repository } = context;
  const read = async (stash: Stash): Promise<{ row: string; paths: RepoPath[] }> => {
    const { commit, base, files } = await readStash(repository, stash);
    const paths = (await diffTrees(repository.objects, base, files)).map(({ path }) => path);
    return { row: `${describeStash(stash)}, ${ago(commit.committer.time)}: ${joined(paths, 3)}`, paths };
  };
  const isFiltered = isPartial(selection);
  // Stashes past the end of the list are only counted, so they need not be read.
  const entries = await Promise.all(
    stashes.map(async (stash, i) => ({
      ...stash,
      ...(i > MOST_STASHES && !isFiltered ? { row: '', paths: [] } : await read(stash)),
    })),
  );
  const wanted = new Set(
    pickFiles(context, selection, { among: entries.flatMap(({ paths }) => paths), otherwise: 'is in no stash' }),
  );
  const listed = entries.filter(({ paths }) => !isFiltered || paths.some((path) => wanted.has(path)));
  if (listed.length === 0) return { blocks: [text('No stash holds any other file.')] };
  return {
    blocks: [
      list(
        'Your stashes, newest first:',
        capped(
          listed.map(({ row }) => row),
          MOST_STASHES,
        ),
      ),
    ],
    offers: listed.slice(0, MOST_OFFERS).map(({ number }) => ({
      label: `Show ${stashName(number)}`,
      instead: [{ name: 'unstash', args: { stashAction: 'show', number } }],
    })),
  };
}

async function show(context: Context, stash: Stash, selection: FileSelection | undefined): Promise<Findings> {
  const { repository } = context;
  const { commit, base, files } = await readStash(repository, stash);
  const changes = await diffTrees(repository.objects, base, files);
  const paths = pickFiles(context, selection, {
    among: changes.map(({ path }) => path),
    otherwise: 'is not in that stash',
  });
  const wanted = new Set(paths);
  const { summary, patch } = await describeChanges(
    repository,
    'Stashed changes',
    changes.filter(({ path }) => wanted.has(path)),
  );
  return {
    blocks: [text(`${describeStash(stash)}, from ${ago(commit.committer.time)}`), ...summary, ...patch],
    offers: [
      {
        label: `Bring back ${stashName(stash.number)}`,
        instead: [{ name: 'unstash', args: { number: stash.number, files: selection } }],
      },
    ],
  };
}
