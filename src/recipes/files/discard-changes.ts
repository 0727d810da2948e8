import { pickFiles } from '../../resolvers/files.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { counted, joined } from '../../text/phrases.js';
import { command, git, pathspecs } from '../../text/shell.js';
import { filesIn } from '../../translation/selections.js';
import { movedSubmodules, statusOf } from '../../workspace/view/draft-status.js';
import type { Recipe } from '../recipe.js';
import { resetToHead } from '../shared/discard.js';
import { afterRestore } from '../shared/hook-calls.js';
import {
  changedFiles,
  describeFiles,
  hasSwap,
  isSelective,
  looseFiles,
  pathsAtHome,
  uncommittedTies,
} from './choose.js';

const FROM_HEAD = ['restore', '--source=HEAD', '--staged', '--worktree'];

export const discardChanges: Recipe = {
  async planInCheckout(context, copy) {
    const { intent, draft } = context;
    const status = await statusOf(draft, copy);
    const changed = changedFiles(status, intent.area);
    const loose = looseFiles(status);
    const area = intent.area ?? 'uncommitted';
    const paths = pickFiles(context, filesIn(context.intent), {
      among: intent.untracked ? [...changed, ...loose] : changed,
      others: isSelective(intent) ? [...(await copy.tracked()), ...loose] : [],
      otherwise: `has no ${area} changes that git tracks`,
      ties: await uncommittedTies(context, copy, status, 'undo', filesIn(context.intent)),
    });
    const alsoUntracked: Offer[] =
      loose.length > 0 && intent.untracked === undefined && !intent.files
        ? [
            {
              label: `${paths.length > 0 ? 'Also delete' : 'Delete'} the ${counted(loose.length, 'untracked file')}`,
              instead: [{ ...intent, untracked: true }],
            },
          ]
        : [];
    if (paths.length === 0)
      throw new RefusalWithOffers(
        `There are no ${area} changes to discard.`,
        'Everything git tracks is as it was committed or staged.',
        alsoUntracked,
      );

    const submodules = (await movedSubmodules(copy, status)).filter((path) => paths.includes(path));
    if (submodules.length > 0) {
      const stays = `I do not change what is inside a submodule: ${joined(submodules)}`;
      const how = `To return to the recorded commit, run \`${git('submodule', 'update', ...pathspecs(submodules))}\``;
      if (submodules.length === paths.length) throw new RefusalWithOffers(stays, how, alsoUntracked);
      context.report.note(`${stays}\n${how}`);
    }
    const tracked = paths.filter((path) => changed.has(path) && !submodules.includes(path));
    const deleted = paths.filter((path) => !changed.has(path));
    if (intent.area === 'unstaged') await copy.checkOut(await copy.staged(tracked));
    else await resetToHead(context, copy, tracked);
    copy.setFiles(new Map(deleted.map((path) => [path, null])));
    if (alsoUntracked.length > 0) context.report.note(`Untracked files stay: ${joined(loose)}`);

    const isEverything = !isSelective(intent) && !intent.area;
    if (!isEverything && tracked.length > 0) afterRestore(context);
    const restore = isEverything
      ? git('reset', '--hard')
      : git(...(intent.area === 'unstaged' ? ['restore'] : FROM_HEAD), ...pathspecs(tracked));
    const isPlain = !hasSwap(status, paths);
    const parts = [
      ...(tracked.length > 0 ? [`discard the ${area} changes in ${describeFiles(tracked)}`] : []),
      ...(deleted.length > 0 ? [`delete ${counted(deleted.length, 'untracked file')}`] : []),
    ];
    return {
      summary: parts.join(' and '),
      commands: isPlain
        ? [...(tracked.length > 0 ? [restore] : []), ...(deleted.length > 0 ? [command('rm', '--', ...deleted)] : [])]
        : undefined,
      offers: alsoUntracked,
    };
  },

  atHome(intent) {
    const { area, untracked } = intent;
    const paths = pathsAtHome(intent);
    return [
      git(...(area === 'unstaged' ? ['restore'] : FROM_HEAD), ...paths),
      ...(untracked ? [git('clean', '-d', '--force', ...paths)] : []),
    ];
  },
};
