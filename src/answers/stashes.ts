import { diffTrees } from '../git/trees.js';
import { list, shell, text } from '../reply/blocks.js';
import type { Context } from '../resolvers/context.js';
import { pickFiles } from '../resolvers/files.js';
import {
  describeStash,
  FIND_DROPPED,
  findStash,
  listStashes,
  readStash,
  type Stash,
  stashName,
} from '../resolvers/stashes.js';
import { ago, capped, joined } from '../text/phrases.js';
import { git } from '../text/shell.js';
import { filesIn } from '../translation/selections.js';
import type { Answer, Findings } from './answer.js';
import { describeChanges } from './changes/patch.js';

const MOST_STASHES = 20;
const MOST_OFFERS = 3;

export const stashes: Answer = async (context) => {
  const { intent, draft } = context;
  const showsOne = intent.stashAction === 'show' && !intent.all;
  if (!draft.workingCopy) {
    const words = showsOne ? ['show', '--patch', '--include-untracked', stashName(intent.number ?? 0)] : ['list'];
    return {
      blocks: [
        text('Stashes are never pushed, so I cannot see yours.'),
        shell('Run this in your checkout:', [git('stash', ...words)]),
      ],
    };
  }
  const all = await listStashes(draft.workingCopy);
  if (all.length === 0) return { blocks: [text('You have no stashes.')], offers: [FIND_DROPPED] };
  return showsOne ? show(context, findStash(context, all)) : overview(context, all);
};

async function overview({ repository }: Context, all: readonly Stash[]): Promise<Findings> {
  const rows = all.map(async (stash) => {
    if (stash.number > MOST_STASHES) return describeStash(stash);
    const { commit, base, files } = await readStash(repository, stash);
    const paths = (await diffTrees(repository.objects, base, files)).map(({ path }) => path);
    return `${describeStash(stash)}, ${ago(commit.committer.time)}: ${joined(paths, 3)}`;
  });
  return {
    blocks: [list('Your stashes, newest first:', capped(await Promise.all(rows), MOST_STASHES))],
    offers: all.slice(0, MOST_OFFERS).map(({ number }) => ({
      label: `Show ${stashName(number)}`,
      instead: [{ name: 'unstash', stashAction: 'show', number }],
    })),
  };
}

async function show(context: Context, stash: Stash): Promise<Findings> {
  const { repository, intent } = context;
  const { commit, base, files } = await readStash(repository, stash);
  const changes = await diffTrees(repository.objects, base, files);
  const paths = pickFiles(context, filesIn(context.intent), {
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
        instead: [{ name: 'unstash', number: stash.number, files: intent.files }],
      },
    ],
  };
}
