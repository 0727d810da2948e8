import { ignoredPaths } from '../../git/ignored.js';
import { pickFiles } from '../../resolvers/files.js';
import { decide, type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { cleanWords, isPartial } from '../../specs/file-commands.js';
import { counted, joined } from '../../text/phrases.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Handler } from '../recipe.js';
import { describeFiles, isNestedRepository, namedExplicitly, untrackedFiles } from './changed-files.js';

export const cleanUntracked: Handler<'clean_untracked'> = async (context, args, copy) => {
  const { draft, repository, report } = context;
  const [status, allIgnored] = await Promise.all([statusOf(draft, copy), ignoredPaths(repository, 'untracked')]);
  const untracked = untrackedFiles(status);
  const ignored = allIgnored.filter((path) => !isNestedRepository(path));
  const tracked = isPartial(args.files) ? await copy.tracked() : [];
  const named =
    args.ignored === undefined
      ? namedExplicitly(context, args.files, { usual: untracked, unaffected: tracked, extra: ignored })
      : [];
  const paths = pickFiles(context, args.files, {
    among: [...(args.untracked === false ? [] : untracked), ...(args.ignored ? ignored : named)],
    others: isPartial(args.files) ? [...tracked, ...untracked, ...allIgnored, ...status.untracked] : [],
    otherwise: 'is tracked, ignored or a repository of its own, so cleaning leaves it',
  });
  const offers: Offer[] = [];
  if (args.ignored === undefined && !args.files?.paths && ignored.length > 0)
    offers.push({
      label: `Delete the ${counted(ignored.length, 'ignored file')} too`,
      with: { ignored: true },
    });
  if (paths.length === 0)
    throw new RefusalWithOffers(
      'There are no untracked files to delete.',
      'Ignored files go only when you ask, and repositories inside this one never.',
      offers,
    );
  if (named.length > 0) {
    decide(context, 'clean:ignored', {
      text: `Git ignores ${joined(named)}, and I delete ignored files only when asked.`,
      options: [{ label: `Delete ${describeFiles(named)} anyway`, value: 'delete' }],
    });
  }
  copy.setFiles(new Map(paths.map((path) => [path, null])));

  if (offers.length > 0) report.note('Ignored files stay.');
  const nested = [...status.untracked, ...(args.ignored ? allIgnored : [])].filter(isNestedRepository);
  if (nested.length > 0) report.note(`Repositories inside this one stay: ${joined(nested)}`);
  const ignoredCount = paths.filter((path) => !status.untracked.has(path)).length;
  const untrackedCount = paths.length - ignoredCount;
  if (ignoredCount > 0 && untrackedCount > 0)
    offers.push({ label: 'Delete only the ignored files', with: { untracked: false } });
  const parts = [
    ...(untrackedCount > 0 ? [counted(untrackedCount, 'untracked file')] : []),
    ...(ignoredCount > 0 ? [counted(ignoredCount, 'ignored file')] : []),
  ];
  const words = cleanWords({ ...args, ignored: ignoredCount > 0 });
  return {
    summary: `delete ${joined(parts)}`,
    commands: [git(...words, ...(isPartial(args.files) ? pathspecs(paths) : []))],
    offers,
  };
};
