import { ignoredPaths } from '../../git/ignored.js';
import type { Intent } from '../../language/intent.js';
import { pickFiles } from '../../resolvers/files.js';
import { decide, type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { counted, joined } from '../../text/phrases.js';
import { git, pathspecs } from '../../text/shell.js';
import { filesIn } from '../../translation/selections.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Recipe } from '../recipe.js';
import { describeFiles, isNestedRepository, isSelective, looseFiles, namedOutright, pathsAtHome } from './choose.js';

export const cleanUntracked: Recipe = {
  duringConflict: true,
  async planInCheckout(context, copy) {
    const { intent, draft, repository, report } = context;
    const [status, allIgnored] = await Promise.all([statusOf(draft, copy), ignoredPaths(repository, 'untracked')]);
    const loose = looseFiles(status);
    const ignored = allIgnored.filter((path) => !isNestedRepository(path));
    const tracked = isSelective(intent) ? await copy.tracked() : [];
    const named = intent.ignored === undefined ? namedOutright(context, [...tracked, ...loose], ignored) : [];
    const paths = pickFiles(context, filesIn(context.intent), {
      among: [...(intent.untracked === false ? [] : loose), ...(intent.ignored ? ignored : named)],
      others: isSelective(intent) ? [...tracked, ...loose, ...allIgnored, ...status.untracked] : [],
      otherwise: 'is tracked, ignored or a repository of its own, so cleaning leaves it',
    });
    const offers: Offer[] = [];
    if (intent.ignored === undefined && !intent.files && ignored.length > 0)
      offers.push({
        label: `Delete the ${counted(ignored.length, 'ignored file')} too`,
        instead: [{ ...intent, ignored: true }],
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
    const nested = [...status.untracked, ...(intent.ignored ? allIgnored : [])].filter(isNestedRepository);
    if (nested.length > 0) report.note(`Repositories inside this one stay: ${joined(nested)}`);
    const ignoredCount = paths.filter((path) => !status.untracked.has(path)).length;
    const untrackedCount = paths.length - ignoredCount;
    if (ignoredCount > 0 && untrackedCount > 0)
      offers.push({ label: 'Delete only the ignored files', instead: [{ ...intent, untracked: false }] });
    const parts = [
      ...(untrackedCount > 0 ? [counted(untrackedCount, 'untracked file')] : []),
      ...(ignoredCount > 0 ? [counted(ignoredCount, 'ignored file')] : []),
    ];
    const words = options({ ...intent, ignored: ignoredCount > 0 });
    return {
      summary: `delete ${joined(parts)}`,
      commands: [git(...words, ...(isSelective(intent) ? pathspecs(paths) : []))],
      offers,
    };
  },

  atHome: (intent) => [
    '# first see what would go:',
    git(...options(intent, '--dry-run'), ...pathsAtHome(intent)),
    git(...options(intent), ...pathsAtHome(intent)),
  ],
};

function options({ ignored, untracked }: Intent, mode = '--force'): string[] {
  return ['clean', '-d', mode, ...(ignored ? [untracked === false ? '-X' : '-x'] : [])];
}
