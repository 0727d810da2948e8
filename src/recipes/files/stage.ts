import type { RepoPath } from '../../git/names.js';
import { AlreadySo } from '../../resolvers/already-so.js';
import type { Context } from '../../resolvers/context.js';
import { pickFiles } from '../../resolvers/files.js';
import { decide } from '../../resolvers/questions.js';
import { Ties } from '../../resolvers/ties.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { filesIn } from '../../translation/selections.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { inProgress, operationName } from '../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { excerpts } from '../conflict/excerpts.js';
import type { Outcome, Recipe } from '../recipe.js';
import { addFiles } from './add-files.js';
import {
  describeFiles,
  hasSwap,
  ignoredFiles,
  isNestedRepository,
  isSelective,
  looseFiles,
  namedOutright,
  pathsAtHome,
  turnoverIn,
} from './choose.js';

export const stage: Recipe = {
  duringConflict: true,
  async planInCheckout(context, copy) {
    const { intent, draft, report } = context;
    const status = await statusOf(draft, copy);
    const loose = looseFiles(status);
    const changed = [...status.unstaged.keys(), ...status.conflicted, ...(intent.untracked === false ? [] : loose)];
    const others = isSelective(intent) ? [...(await copy.tracked()), ...status.staged.keys(), ...loose] : [];
    const ignored = new Set(intent.files ? namedOutright(context, others, await ignoredFiles(context)) : []);
    const pending = new Set([...changed, ...ignored]);
    const meant = pickFiles(context, filesIn(context.intent), {
      among: [...pending, ...status.staged.keys()],
      others,
      otherwise: 'has no changes to stage',
      ties: new Ties([], turnoverIn(status)),
    });
    if (meant.length === 0) throw new Refusal('There is nothing to stage.', 'Say "status" to see where you stand.');
    const paths = meant.filter((path) => pending.has(path));
    if (paths.length === 0) throw new AlreadySo(`Already staged: ${joined(meant)}`);

    const forced = paths.filter((path) => ignored.has(path));
    if (forced.length > 0 && !intent.force) confirmIgnored(context, forced);
    const resolved = paths.filter((path) => status.conflicted.has(path));
    await confirmMarkers(context, copy, resolved);
    await addFiles(context, copy, paths);
    if (resolved.length > 0) report.note(`This marks ${joined(resolved)} as resolved.`);
    const nested = intent.files ? [] : [...status.untracked].filter(isNestedRepository);
    if (nested.length > 0) report.note(`I leave out repositories inside this one: ${joined(nested)}`);

    const paused = await inProgress(draft);
    const next: Outcome['afterwards'] = paused
      ? [{ label: `Continue the ${operationName(paused)}`, instead: [{ name: 'continue_operation' }] }]
      : [{ label: 'Commit what is staged', instead: [{ name: 'commit' }] }];
    const which =
      isSelective(intent) || nested.length > 0 ? pathspecs(paths) : [intent.untracked === false ? '--update' : '--all'];
    return {
      summary: `stage ${describeFiles(paths)}`,
      commands:
        which[0] === '--' && hasSwap(status, paths)
          ? undefined
          : [git('add', ...(forced.length > 0 ? ['--force'] : []), ...which)],
      afterwards: resolved.length === status.conflicted.size ? next : [],
    };
  },

  atHome: (intent) => [
    git(
      'add',
      ...(intent.untracked === false ? ['--update'] : []),
      ...(intent.force && intent.files ? ['--force'] : []),
      ...pathsAtHome(intent),
    ),
  ],
};

function confirmIgnored(context: Context, paths: readonly RepoPath[]): void {
  decide(context, 'stage:ignored', {
    text: `Git is told to ignore ${joined(paths)}\nSuch files are often secrets or build output, which should not be committed.`,
    options: [{ label: `Stage ${describeFiles(paths)} anyway`, value: 'force' }],
  });
}

async function confirmMarkers(context: Context, copy: WorkingCopy, paths: readonly RepoPath[]): Promise<void> {
  const marked = await excerpts(context, copy, paths);
  const files = marked.map(({ path }) => path);
  if (files.length === 0) return;
  decide(context, 'stage:markers', {
    text: `There are still conflict markers in ${joined(files)}`,
    blocks: marked.slice(0, 1).map(({ block }) => block),
    options: [
      { label: 'Choose a side', instead: [{ name: 'resolve_conflict', files }] },
      { label: 'Stage it with the markers', value: 'keep' },
    ],
  });
}
