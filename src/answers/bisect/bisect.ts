import { type Commit, changesBetween, readCommit, readCommits } from '../../git/commits.js';
import { firstParents, isAncestor, listCommits } from '../../git/history.js';
import { abbreviated, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { peeledTags } from '../../git/refs.js';
import { type Block, list, shell, text, warning } from '../../reply/blocks.js';
import { branchToShow, headBranch, requireCommits } from '../../resolvers/branches.js';
import { describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Bisection, Context, Verdict } from '../../resolvers/context.js';
import { type Offer, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import type { Point } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { ago, capped, counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Findings } from '../answer.js';
import { requireAtMostOne } from '../contradictions.js';
import { describeAuthored, mentionPaths } from '../mentions.js';
import { searchByTest } from './by-test.js';
import { isMergeBase, type Progress, progressOf, withVerdict } from './search.js';

const COMMITS_BACK = [10, 100];
const MOST_ROWS = 10;
const TAGS_OFFERED = 3;
const TAGS_TRIED_FIRST = 20;

/** The search lives in the conversation, not in git, so it changes nothing and survives a restart. */
export async function bisect(context: Context, args: Args<'bisect'>): Promise<Findings> {
  const { repository, test, report } = context;
  const { step = 'start', good, bad, commit } = args;
  const ongoing = report.discussed.bisection;
  if (commit && step === 'start')
    throw new Refusal('A search starts from a good commit and a bad one.', 'Say which of them that commit is.');
  if (ongoing && step !== 'start')
    requireAtMostOne({ 'a step of this search': true, 'the start of a new one': good ?? bad });
  if (step === 'stop') {
    report.discussed.bisection = undefined;
    return {
      blocks: [text(ongoing ? 'I have stopped the search.' : 'I have no search under way here.')],
      offers: ongoing ? switchBack(context, ongoing) : [],
    };
  }
  let { search, checksBases } =
    ongoing && step !== 'start'
      ? await applyVerdict(context, ongoing, step, commit)
      : { search: await startSearch(context, args), checksBases: true };
  if (test) [search, checksBases] = [await searchByTest(repository, search, test), false];

  const progress = await progressOf(repository, search, { checksBases });
  const { suspects, next } = progress;
  report.discussed.bisection = next && { ...search, trying: next };
  if (next) throw await askAbout(context, next, progress);
  if (suspects.length === 0) throw await badMergeBase(context, search);
  return conclusion(context, search, await readCommits(repository, suspects));
}

/** A verdict that is given before any search names one end of a new one. */
async function startSearch(context: Context, args: Args<'bisect'>): Promise<Bisection> {
  const { repository } = context;
  const branch = requireCommits(await branchToShow(context, args.branch));
  const broken = args.bad ?? (args.step === 'bad' && args.commit);
  const bad = broken ? (await findCommit(context, branch, broken)).id : branch.tip;
  const known = args.good ?? (args.step === 'good' && args.commit);
  if (!known) throw await askForGood(context, bad);
  const good = await findCommit(context, branch, known);
  if (await isAncestor(repository, bad, good.id)) {
    throw new Refusal(
      `${describeCommit(good)} already has everything that the bad commit has.`,
      'Name an older commit where it still worked.',
    );
  }
  return { good: [good.id], bad, skipped: [], branch: branch.ref ?? undefined };
}

async function applyVerdict(
  context: Context,
  search: Bisection,
  verdict: Verdict,
  named: Point | undefined,
): Promise<{ search: Bisection; checksBases: boolean }> {
  const { draft, repository } = context;
  const commit = named ? (await findCommit(context, headBranch(draft), named)).id : (search.trying ?? search.bad);
  const progress = await progressOf(repository, search);
  const checksBases = isMergeBase(progress, search.trying);
  if (commit === search.trying || (progress.suspects.includes(commit) && commit !== search.bad))
    return { search: withVerdict(search, commit, verdict), checksBases };
  // The commit is no suspect, so the verdict may come from an old button. It counts only if it adds a good commit on another branch.
  const isNews =
    verdict === 'good' &&
    !(await isAncestor(repository, search.bad, commit)) &&
    (await listCommits(repository, { from: [commit], not: search.good, limit: 1 })).length > 0;
  return isNews ? { search: withVerdict(search, commit, verdict), checksBases: true } : { search, checksBases };
}

async function askForGood(context: Context, bad: ObjectId): Promise<Question> {
  const { repository } = context;
  const from = (label: string, good: Point): Offer => ({
    label,
    with: { step: 'start', good, bad: byRevision(bad), commit: undefined },
  });
  const tags = await newestTagsBelow(context, bad);
  const recent = await firstParents(repository, bad, Math.max(...COMMITS_BACK) + 1);
  const offers = [
    ...tags.map((tag) => from(`It worked at ${shortName(tag)}`, byRevision(tag))),
    ...COMMITS_BACK.flatMap((back) =>
      recent[back] ? from(`It worked ${back} commits ago`, byRevision(recent[back].id)) : [],
    ),
    from('Search from the very first commit', { by: 'root' }),
  ];
  return new Question(
    'I can find the commit that broke it, by halving the history. When did it last work? Pick one, or name a commit or a tag.',
    offers,
    { asks: 'at' },
  );
}

async function newestTagsBelow({ draft, repository }: Context, bad: ObjectId): Promise<string[]> {
  const newest = (...narrowing: string[]): Promise<string[]> =>
    repository.lines(['for-each-ref', '--sort=-creatordate', '--format=%(refname)', ...narrowing]);
  const below = async (patterns: readonly string[]): Promise<string[]> => {
    const tags = await newest(`--merged=${bad}`, ...patterns);
    const ids = tags.map((tag) => draft.refs.get(tag as RefName));
    const peeled = await peeledTags(
      repository,
      ids.filter((id) => id !== undefined),
    );
    return tags.filter((_, i) => ids[i] && peeled.get(ids[i]) !== bad).slice(0, TAGS_OFFERED);
  };
  // --merged walks back to the oldest tag that it is given, so the newest few are tried first.
  const likely = await newest(`--count=${TAGS_TRIED_FIRST}`, 'refs/tags');
  const found = likely.length > 0 ? await below(likely) : [];
  return found.length === TAGS_OFFERED || likely.length < TAGS_TRIED_FIRST ? found : below(['refs/tags']);
}

async function askAbout({ draft, repository }: Context, id: ObjectId, progress: Progress): Promise<Question> {
  const commit = await readCommit(repository, id);
  const verdict = (label: string, step: 'good' | 'bad' | 'skip'): Offer => ({
    label,
    instead: [{ name: 'bisect', args: { step, commit: byRevision(id) } }],
  });
  const offers: Offer[] = [
    verdict('Good', 'good'),
    verdict('Bad', 'bad'),
    verdict('Skip', 'skip'),
    { label: 'Stop', instead: [{ name: 'bisect', args: { step: 'stop' } }] },
  ];
  if (draft.workingCopy)
    offers.push({ label: 'Check it out for me', instead: [{ name: 'switch_branch', args: { at: byRevision(id) } }] });
  const commands = [...(draft.workingCopy ? [] : [git('fetch')]), git('switch', '--detach', abbreviated(id))];
  const suspects = progress.suspects.length;
  const left = isMergeBase(progress, id)
    ? 'The good commit is on another branch, so the fault may be older than both and fixed only there. Their merge base will tell.'
    : `${counted(suspects, 'commit')} could be the cause: about ${counted(Math.ceil(Math.log2(suspects)), 'step')} left.`;
  return new Question(`${left}\nTry ${describeCommit(commit)}, and tell me whether it is good or bad.`, offers, {
    blocks: [shell('To get there:', commands)],
  });
}

async function badMergeBase(context: Context, search: Bisection): Promise<RefusalWithOffers> {
  const { repository } = context;
  const fixed: ObjectId[] = [];
  for (const id of search.good) if (await isAncestor(repository, search.bad, id)) fixed.push(id);
  return new RefusalWithOffers(
    `The merge base ${describeCommit(await readCommit(repository, search.bad))} is bad already, so nothing since the branches parted is to blame. The fault was fixed between there and ${joined((await readCommits(repository, fixed)).map(describeCommit), 3)}`,
    'To find where it came in, search again from an older commit where it worked.',
    [
      {
        label: 'Search below the merge base',
        instead: [{ name: 'bisect', args: { step: 'start', bad: byRevision(search.bad) } }],
      },
      ...switchBack(context, search),
    ],
  );
}

/** Where a merge base was skipped, the search never looked at the commits before it. */
async function skippedBaseWarnings(
  { repository }: Context,
  { good, skipped }: Bisection,
  suspects: readonly Commit[],
): Promise<Block[]> {
  const above = new Set(await listCommits(repository, { from: skipped, not: good.slice(0, 1) }));
  const borders = new Set(suspects.flatMap(({ parents }) => parents));
  const isSuspect = (id: ObjectId): boolean => suspects.some((suspect) => suspect.id === id);
  const bases = await readCommits(
    repository,
    skipped.filter((id) => !above.has(id) || (borders.has(id) && !isSuspect(id))),
  );
  if (bases.length === 0) return [];
  return [
    warning(`The merge base ${joined(bases.map(describeCommit), 3)} was skipped, so the fault may be older than this.`),
  ];
}

async function conclusion(context: Context, search: Bisection, suspects: Commit[]): Promise<Findings> {
  const warnings = await skippedBaseWarnings(context, search, suspects);
  const [culprit, other] = suspects;
  if (!culprit || other) {
    return {
      blocks: [
        list(
          'Because of the skipped commits, the first bad one could be any of these:',
          capped(suspects.map(describeCommit), MOST_ROWS),
        ),
        ...warnings,
      ],
      offers: switchBack(context, search),
    };
  }
  context.report.discussed.commit = culprit.id;
  const changes = await changesBetween(context.repository, culprit.parents[0], culprit.id);
  const commits = [byRevision(culprit.id)];
  const paths = changes.map(({ path }) => path);
  mentionPaths(context.report, paths.slice(0, MOST_ROWS));
  const branch = search.branch && shortName(search.branch);
  return {
    blocks: [
      text(`The first bad commit is ${describeAuthored(context, culprit)}, ${ago(culprit.committer.time)}.`),
      list('It changed:', capped(paths, MOST_ROWS)),
      ...warnings,
    ],
    offers: [
      { label: 'Show that commit', instead: [{ name: 'show_commit', args: { commits: { named: commits } } }] },
      { label: 'Revert that commit', instead: [{ name: 'revert', args: { commits: { named: commits }, branch } }] },
      ...switchBack(context, search),
    ],
  };
}

function switchBack({ draft }: Context, { branch }: Bisection): Offer[] {
  if (!draft.workingCopy || !branch || draft.head === branch) return [];
  return [
    {
      label: `Switch back to ${shortName(branch)}`,
      instead: [{ name: 'switch_branch', args: { branch: shortName(branch) } }],
    },
  ];
}
