import { pickFiles } from '../../resolvers/files.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { discardWords, isPartial } from '../../specs/file-commands.js';
import { counted, joined } from '../../text/phrases.js';
import { command, git, pathspecs } from '../../text/shell.js';
import { movedSubmodules, statusOf } from '../../workspace/view/draft-status.js';
import type { Handler } from '../recipe.js';
import { resetToHead } from '../shared/discard.js';
import { afterRestore } from '../shared/hook-calls.js';
import { changedFiles, describeFiles, hasSwap, uncommittedTies, untrackedFiles } from './changed-files.js';

export const discardChanges: Handler<'discard_changes'> = async (context, args, copy) => {
  const { draft } = context;
  const status = await statusOf(draft, copy);
  const changed = changedFiles(status, args.area);
  const untracked = untrackedFiles(status);
  const area = args.area ?? 'uncommitted';
  const paths = pickFiles(context, args.files, {
    among: args.untracked ? [...changed, ...untracked] : changed,
    others: isPartial(args.files) ? [...(await copy.tracked()), ...untracked] : [],
    otherwise: `has no ${area} changes that git tracks`,
    ties: await uncommittedTies(context, copy, status, 'undo', args.files),
  });
  const alsoUntracked: Offer[] =
    untracked.length > 0 && args.untracked === undefined && !args.files?.paths
      ? [
          {
            label: `${paths.length > 0 ? 'Also delete' : 'Delete'} the ${counted(untracked.length, 'untracked file')}`,
            with: { untracked: true },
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
  if (args.area === 'unstaged') await copy.checkOut(await copy.staged(tracked));
  else await resetToHead(context, copy, tracked);
  copy.setFiles(new Map(deleted.map((path) => [path, null])));
  if (alsoUntracked.length > 0) context.report.note(`Untracked files stay: ${joined(untracked)}`);

  const isEverything = !isPartial(args.files) && !args.area;
  if (!isEverything && tracked.length > 0) afterRestore(context);
  const restore = isEverything ? git('reset', '--hard') : git(...discardWords(args.area), ...pathspecs(tracked));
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
};
