import { treeOf } from '../../git/commits.js';
import { entriesAt } from '../../git/trees.js';
import { pickFiles } from '../../resolvers/files.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { isPartial } from '../../specs/file-commands.js';
import { joined } from '../../text/phrases.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Handler } from '../recipe.js';
import { afterRestore } from '../shared/hook-calls.js';
import { describeFiles, hasSwap, uncommittedTies, untrackedFiles } from './changed-files.js';

export const unstage: Handler<'unstage'> = async (context, args, copy) => {
  const { draft, repository, report } = context;
  const status = await statusOf(draft, copy);
  const intendedToAdd = [...status.unstaged].flatMap(([path, kind]) => (kind === 'added' ? [path] : []));
  const paths = pickFiles(context, args.files, {
    among: [...status.staged.keys(), ...intendedToAdd],
    others: isPartial(args.files) ? [...(await copy.tracked()), ...untrackedFiles(status)] : [],
    otherwise: 'is not staged',
    ties: await uncommittedTies(context, copy, status, 'undo', args.files),
  });
  if (paths.length === 0) {
    throw new RefusalWithOffers(
      'There is nothing to unstage.',
      'Changes that are already committed come back out by undoing the commit.',
      draft.headCommit
        ? [
            {
              label: 'Undo the last commit, and leave its changes unstaged',
              instead: [{ name: 'undo_commits', args: { commits: { count: 1 }, changes: 'unstaged' } }],
            },
          ]
        : [],
    );
  }
  await copy.stage(await entriesAt(repository.objects, await treeOf(repository, draft.headCommit), paths));
  afterRestore(context);
  const editedSince = paths.filter((path) => status.unstaged.get(path) === 'modified');
  for (const path of editedSince) copy.carried.add(path);
  if (editedSince.length > 0)
    report.note(`You edited ${joined(editedSince)} after staging, and that later version stays.`);

  // `git restore --staged` needs a commit to restore from.
  const words = draft.headCommit ? ['restore', '--staged'] : ['reset'];
  const isEverything = !isPartial(args.files) && status.conflicted.size === 0;
  return {
    summary: `unstage ${describeFiles(paths)}`,
    commands:
      !isEverything && hasSwap(status, paths)
        ? undefined
        : [git(...words, ...(isEverything ? [':/'] : pathspecs(paths)))],
  };
};
