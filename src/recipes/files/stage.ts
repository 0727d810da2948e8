import type { RepoPath } from '../../git/names.js';
import type { Context } from '../../resolvers/context.js';
import { pickFiles } from '../../resolvers/files.js';
import { decide } from '../../resolvers/questions.js';
import { Ties } from '../../resolvers/ties.js';
import { isPartial } from '../../specs/file-commands.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { inProgress, operationName } from '../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { excerpts } from '../conflict/excerpts.js';
import type { Handler, Outcome } from '../recipe.js';
import { addFiles } from './add-files.js';
import {
  addedAndDeleted,
  describeFiles,
  hasSwap,
  ignoredFiles,
  isNestedRepository,
  namedExplicitly,
  untrackedFiles,
} from './changed-files.js';

export const stage: Handler<'stage'> = async (context, args, copy) => {
  const { draft, report } = context;
  const status = await statusOf(draft, copy);
  const untracked = untrackedFiles(status);
  const changed = [...status.unstaged.keys(), ...status.conflicted, ...(args.untracked === false ? [] : untracked)];
  const others = isPartial(args.files) ? [...(await copy.tracked()), ...status.staged.keys(), ...untracked] : [];
  const ignored = new Set(
    args.files?.paths
      ? namedExplicitly(context, args.files, {
          usual: [...changed, ...status.staged.keys()],
          unaffected: others,
          extra: await ignoredFiles(context),
        })
      : [],
  );
  const pending = new Set([...changed, ...ignored]);
  const meant = pickFiles(context, args.files, {
    among: [...pending, ...status.staged.keys()],
    others,
    otherwise: 'has no changes to stage',
    ties: new Ties([], addedAndDeleted(status)),
  });
  if (meant.length === 0) throw new Refusal('There is nothing to stage.', 'Say "status" to see where you stand.');
  const paths = meant.filter((path) => pending.has(path));
  if (paths.length === 0) return { alreadySo: `Already staged: ${joined(meant)}` };

  const forced = paths.filter((path) => ignored.has(path));
  if (forced.length > 0 && !args.force) confirmIgnored(context, forced);
  const resolved = paths.filter((path) => status.conflicted.has(path));
  await confirmMarkers(context, copy, resolved);
  await addFiles(context, copy, paths);
  if (resolved.length > 0) report.note(`This marks ${joined(resolved)} as resolved.`);
  const nested = args.files?.paths ? [] : [...status.untracked].filter(isNestedRepository);
  if (nested.length > 0) report.note(`I leave out repositories inside this one: ${joined(nested)}`);

  const paused = await inProgress(draft);
  const next: Outcome['afterwards'] = paused
    ? [{ label: `Continue the ${operationName(paused)}`, instead: [{ name: 'continue_operation', args: {} }] }]
    : [{ label: 'Commit what is staged', instead: [{ name: 'commit', args: {} }] }];
  const which =
    isPartial(args.files) || nested.length > 0 ? pathspecs(paths) : [args.untracked === false ? '--update' : '--all'];
  return {
    summary: `stage ${describeFiles(paths)}`,
    commands:
      which[0] === '--' && hasSwap(status, paths)
        ? undefined
        : [git('add', ...(forced.length > 0 ? ['--force'] : []), ...which)],
    afterwards: resolved.length === status.conflicted.size ? next : [],
  };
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
      { label: 'Choose a side', instead: [{ name: 'resolve_conflict', args: { files: { paths: files } } }] },
      { label: 'Stage it with the markers', value: 'keep' },
    ],
  });
}
