import { ignoredPaths } from '../../git/ignored.js';
import type { RepoPath } from '../../git/names.js';
import { isRegularFile, MODE } from '../../git/trees.js';
import { type Branch, branchToChange, requireCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { matchFiles, pickFiles } from '../../resolvers/files.js';
import { type Offer, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import type { FileSelection } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Handler, Outcome } from '../recipe.js';
import { commandsOn } from '../shared/commands.js';
import { addFiles } from './add-files.js';
import { describeFiles, filesOfCommit, ignoredFiles, untrackedFiles } from './changed-files.js';
import { commitEdits } from './commit-edits.js';
import { GITIGNORE, ignoreRules, notAPlainFile, withRules } from './gitignore.js';

const STAYS_IN_HISTORY =
  'Earlier commits still hold what was committed. If that is a secret, change it and ask me to purge the file.';

export const untrackFile: Handler<'untrack_file'> = async (context, args) => {
  const branch = await branchToChange(context, args.branch);
  const copy = context.draft.workingCopy;
  return copy && branch.checkedOut ? inCheckout(context, args, copy) : byCommit(context, args, branch);
};

const askWhichFile = (): Question =>
  new Question('Which file or folder should git stop tracking?', [], { asks: 'files' });
const ALSO_IGNORE: Offer = { label: 'Add it to .gitignore too', with: { ignored: true } };

/** The .gitignore lines for `paths`. With exceptions each file gets its own, as a folder or glob would cover those too. */
function rulesFor(
  context: Context,
  files: FileSelection | undefined,
  paths: readonly RepoPath[],
  known: readonly RepoPath[],
): string[] {
  if (files?.except) return ignoreRules('', paths);
  return [
    ...new Set(
      (files?.paths ?? []).flatMap((name) => {
        const wanted = new Set(paths);
        const matched = matchFiles(context, name, known).filter((path) => wanted.has(path));
        return matched.length > 0 ? ignoreRules(name, matched) : [];
      }),
    ),
  ];
}

async function inCheckout(context: Context, args: Args<'untrack_file'>, copy: WorkingCopy): Promise<Outcome> {
  const { draft, repository, report } = context;
  const [status, tracked, trackedIgnored, ignored] = await Promise.all([
    statusOf(draft, copy),
    copy.tracked(),
    ignoredPaths(repository, 'tracked'),
    ignoredFiles(context),
  ]);
  if (!args.files?.paths && trackedIgnored.length === 0) throw askWhichFile();
  if (!args.files?.paths) report.note('These are the files that git tracks although it is told to ignore them.');
  const known = [...tracked, ...untrackedFiles(status)];
  const named = pickFiles(context, args.files, {
    among: args.files?.paths ? known : trackedIgnored,
    others: [...known, ...ignored],
    otherwise: 'is already untracked and ignored',
  });
  const paths = named.filter((path) => !status.untracked.has(path));
  const alreadyIgnored = new Set(trackedIgnored);
  const notIgnored = named.filter((path) => !alreadyIgnored.has(path));
  const offers = notIgnored.length > 0 && !args.ignored ? [ALSO_IGNORE] : [];
  if (paths.length === 0 && !args.ignored)
    throw new RefusalWithOffers(
      `Git does not track ${describeFiles(named) || 'any of those'}`,
      'To keep it out of "status", ignore it.',
      offers,
    );

  await copy.stage(new Map(paths.map((path) => [path, null])));
  for (const path of paths) if (status.unstaged.get(path) === 'modified') copy.carried.add(path);
  const isEdited = status.unstaged.has(GITIGNORE) || status.untracked.has(GITIGNORE);
  const ignoring = args.ignored
    ? await ignoreOnDisk(context, copy, rulesFor(context, args.files, notIgnored, known))
    : undefined;
  // Staging an edited .gitignore would stage the user's own edits too.
  const stagesRules = ignoring && !isEdited;
  if (stagesRules) await addFiles(context, copy, [GITIGNORE]);

  const wereCommitted = paths.some((path) => status.staged.get(path) !== 'added');
  if (wereCommitted)
    report.note(
      'Your copy stays on disk. Once this is committed and pushed, a pull deletes it for everyone else.',
      STAYS_IN_HISTORY,
    );
  const force = paths.some((path) => status.staged.has(path) && status.unstaged.has(path)) ? ['--force'] : [];
  const parts = [
    ...(paths.length > 0 ? [`stop tracking ${describeFiles(paths)}`] : []),
    ...(ignoring ? [`add ${joined(ignoring.added)} to .gitignore`] : []),
  ];
  const message = `${paths.length > 0 ? 'Stop tracking' : 'Ignore'} ${joined(args.files?.paths ?? ['ignored files'])}`;
  return {
    summary: parts.join(' and '),
    commands: [
      ...(paths.length > 0 ? [git('rm', '--cached', ...force, ...pathspecs(paths))] : []),
      ...(ignoring ? [ignoring.command] : []),
      ...(stagesRules ? [git('add', GITIGNORE)] : []),
    ],
    offers,
    afterwards:
      wereCommitted || stagesRules
        ? [{ label: 'Commit what is staged', instead: [{ name: 'commit', args: { message } }] }]
        : [],
  };
}

async function ignoreOnDisk({ repository }: Context, copy: WorkingCopy, rules: string[]): ReturnType<typeof withRules> {
  const files = await copy.files.read([GITIGNORE]);
  const file = files.get(GITIGNORE);
  if (file?.kind === 'link') throw notAPlainFile();
  await copy.save(files);
  const ignoring = await withRules(repository.objects, file?.blob, rules);
  if (ignoring) copy.setFiles(new Map([[GITIGNORE, { kind: 'file', ...file, blob: ignoring.blob }]]));
  copy.carried.add(GITIGNORE);
  return ignoring;
}

/** Where there are no files on disk to keep, untracking is a commit that removes them. */
async function byCommit(context: Context, args: Args<'untrack_file'>, branch: Branch): Promise<Outcome> {
  const { repository, report } = context;
  if (!args.files?.paths) throw askWhichFile();
  const committed = await filesOfCommit(context, requireCommits(branch).tip);
  const paths = pickFiles(context, args.files, {
    among: committed.keys(),
    otherwise: `is not on ${branch.name}`,
  });
  if (paths.length === 0) throw new Refusal('That leaves no file to stop tracking.', 'Name fewer exceptions.');
  const edits: Entries = new Map(paths.map((path) => [path, null]));
  const current = committed.get(GITIGNORE);
  if (args.ignored && current && !isRegularFile(current)) throw notAPlainFile();
  const rules = args.ignored ? rulesFor(context, args.files, paths, [...committed.keys()]) : [];
  const ignoring = await withRules(repository.objects, current?.id, rules);
  if (ignoring) edits.set(GITIGNORE, { mode: current?.mode ?? MODE.file, id: ignoring.blob });
  const what = describeFiles(paths);
  const message = `Stop tracking ${what}`;
  await commitEdits(context, branch, edits, message);
  report.note(STAYS_IN_HISTORY);
  return {
    summary: `add a commit to ${branch.name} that stops tracking ${what}${ignoring ? ` and adds ${joined(ignoring.added)} to .gitignore` : ''}`,
    commands: await commandsOn(context, branch, [
      git('rm', '--cached', ...pathspecs(paths)),
      ...(ignoring ? [ignoring.command, git('add', GITIGNORE)] : []),
      git('commit', '-m', message),
    ]),
    warnings: [
      `Pulling this deletes ${what} from everyone's checkout, yours too. Tell your teammates to keep a copy first.`,
    ],
    offers: args.ignored ? [] : [ALSO_IGNORE],
  };
}
