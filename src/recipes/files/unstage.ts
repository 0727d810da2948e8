import { treeOf } from '../../git/commits.js';
import { entriesAt } from '../../git/trees.js';
import { pickFiles } from '../../resolvers/files.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { joined } from '../../text/phrases.js';
import { git, pathspecs } from '../../text/shell.js';
import { filesIn } from '../../translation/selections.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Recipe } from '../recipe.js';
import { afterRestore } from '../shared/hook-calls.js';
import { describeFiles, hasSwap, isSelective, looseFiles, pathsAtHome, uncommittedTies } from './choose.js';

export const unstage: Recipe = {
  duringConflict: true,
  async planInCheckout(context, copy) {
    const { intent, draft, repository, report } = context;
    const status = await statusOf(draft, copy);
    const intendedToAdd = [...status.unstaged].flatMap(([path, kind]) => (kind === 'added' ? [path] : []));
    const paths = pickFiles(context, filesIn(context.intent), {
      among: [...status.staged.keys(), ...intendedToAdd],
      others: isSelective(intent) ? [...(await copy.tracked()), ...looseFiles(status)] : [],
      otherwise: 'is not staged',
      ties: await uncommittedTies(context, copy, status, 'undo', filesIn(context.intent)),
    });
    if (paths.length === 0) {
      throw new RefusalWithOffers(
        'There is nothing to unstage.',
        'Changes that are already committed come back out by undoing the commit.',
        draft.headCommit
          ? [
              {
                label: 'Undo the last commit, and leave its changes unstaged',
                instead: [{ name: 'undo_commits', count: 1, changes: 'unstaged' }],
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
    const isEverything = !isSelective(intent) && status.conflicted.size === 0;
    return {
      summary: `unstage ${describeFiles(paths)}`,
      commands:
        !isEverything && hasSwap(status, paths)
          ? undefined
          : [git(...words, ...(isEverything ? [':/'] : pathspecs(paths)))],
    };
  },

  atHome: (intent) => [git('restore', '--staged', ...pathsAtHome(intent))],
};
