import { type Commit, changesBetween, readCommit, readCommits } from '../../git/commits.js';
import { firstParents, isAncestor, listCommits } from '../../git/history.js';
import { abbreviated, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { peeledTags } from '../../git/refs.js';
import type { Intent } from '../../language/intent.js';
import { type Block, list, shell, text, warning } from '../../reply/blocks.js';
import { branchToShow, headBranch, requireCommits } from '../../resolvers/branches.js';
import { byId, describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Bisection, Context, Verdict } from '../../resolvers/context.js';
import { type Offer, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { ago, capped, counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Answer, Findings } from '../answer.js';
import { searchByTest } from './by-test.js';
import { isMergeBase, type Standing, standingOf, withVerdict } from './search.js';

const COMMITS_BACK = [10, 100];
const MOST_ROWS = 10;
const TAGS_OFFERED = 3;
const TAGS_TRIED_FIRST = 20;

/** The search lives in the conversation, not in git, so it changes nothing and survives a restart. */
export const bisect: Answer = async (context) => {
  const { intent, repository, test, report } = context;
  const { step = 'start' } = intent.bisect ?? {};
  const ongoing = report.discussed.bisection;
  if (step === 'stop') {
    report.discussed.bisection = undefined;
    return {
      blocks: [text(ongoing ? 'I have stopped the search.' : 'I have no search under way here.')],
      offers: ongoing ? wayHome(context, ongoing) : [],
    };
  }
  let { search, checksBases } =
    ongoing && step !== 'start'
      ? await judged(context, ongoing, step)
      : { search: await started(context), checksBases: true };
  if (test) [search, checksBases] = [await searchByTest(repository, search, test), false];

  const standing = await standingOf(repository, search, { checksBases });
  const { suspects, next } = standing;
  report.discussed.bisection = next && { ...search, trying: next };
  if (next) throw await askAbout(context, next, standing);
  if (suspects.length === 0) throw await badMergeBase(context, search);
  return conclusion(context, search, await readCommits(repository, suspects));
};

async function started(context: Context): Promise<Bisection> {
  const { intent, repository } = context;
  const line = requireCommits(await branchToShow(context, context.intent.branch));
  const bad = intent.bisect?.bad ? (await findCommit(context, line, intent.bisect.bad)).id : line.tip;
  const known =
    intent.bisect?.good ?? intent.at ?? (intent.since ? { by: 'time' as const, at: intent.since } : undefined);
  if (!known) throw await askForGood(context, bad);
  const good = await findCommit(context, line, known);
  if (await isAncestor(repository, bad, good.id)) {
    throw new Refusal(
      `${describeCommit(good)} already has everything that the bad commit has.`,
      'Name an older commit where it still worked.',
    );
  }
  return { good: [good.id], bad, skipped: [], branch: line.ref ?? undefined };
}

async function judged(
  context: Context,
  search: Bisection,
  verdict: Verdict,
): Promise<{ search: Bisection; checksBases: boolean }> {
  const { intent, draft, repository } = context;
  const named = intent.bisect?.good ?? intent.bisect?.bad ?? intent.bisect?.commit;
  const commit = named ? (await findCommit(context, headBranch(draft), named)).id : (search.trying ?? search.bad);
  const standing = await standingOf(repository, search);
  const checksBases = isMergeBase(standing, search.trying);
  if (commit === search.trying || (standing.suspects.includes(commit) && commit !== search.bad))
    return { search: withVerdict(search, commit, verdict), checksBases };
  // An old button must not reopen or contradict what has been settled since, but another branch may be known to be good.
  const isNews =
    verdict === 'good' &&
    !(await isAncestor(repository, search.bad, commit)) &&
    (await listCommits(repository, { from: [commit], not: search.good, limit: 1 })).length > 0;
  return isNews ? { search: withVerdict(search, commit, verdict), checksBases: true } : { search, checksBases };
}

async function askForGood(context: Context, bad: ObjectId): Promise<Question> {
  const { intent, repository } = context;
  const from = (label: string, good: NonNullable<Intent['at']>): Offer => ({
    label,
    instead: [{ ...intent, bisect: { step: 'start', good, bad: byId(bad) } }],
  });
  const tags = await newestTagsBelow(context, bad);
  const recent = await firstParents(repository, bad, Math.max(...COMMITS_BACK) + 1);
  const offers = [
    ...tags.map((tag) => from(`It worked at ${shortName(tag)}`, byId(tag))),
    ...COMMITS_BACK.flatMap((back) =>
      recent[back] ? from(`It worked ${back} commits ago`, byId(recent[back].id)) : [],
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
  // Git walks back to the oldest tag that it is asked about, and the newest few usually do.
  const likely = await newest(`--count=${TAGS_TRIED_FIRST}`, 'refs/tags');
  const found = likely.length > 0 ? await below(likely) : [];
  return found.length === TAGS_OFFERED || likely.length < TAGS_TRIED_FIRST ? found : below(['refs/tags']);
}

async function askAbout({ draft, repository }: Context, id: ObjectId, standing: Standing): Promise<Question> {
  const commit = await readCommit(repository, id);
  const verdict = (label: string, step: 'good' | 'bad' | 'skip'): Offer => ({
    label,
    instead: [{ name: 'bisect', bisect: { step, commit: byId(id) } }],
  });
  const offers: Offer[] = [
    verdict('Good', 'good'),
    verdict('Bad', 'bad'),
    verdict('Skip', 'skip'),
    { label: 'Stop', instead: [{ name: 'bisect', bisect: { step: 'stop' } }] },
  ];
  if (!draft.hosted) offers.push({ label: 'Check it out for me', instead: [{ name: 'switch_branch', at: byId(id) }] });
  const commands = [...(draft.hosted ? [git('fetch')] : []), git('switch', '--detach', abbreviated(id))];
  const suspects = standing.suspects.length;
  const left = isMergeBase(standing, id)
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
        instead: [{ name: 'bisect', bisect: { step: 'start', bad: byId(search.bad) } }],
      },
      ...wayHome(context, search),
    ],
  );
}

/** Below a skipped commit that the good ones stand on, the search never looked. */
async function doubts(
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
  const warnings = await doubts(context, search, suspects);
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
      offers: wayHome(context, search),
    };
  }
  context.report.discussed.commit = culprit.id;
  const changes = await changesBetween(context.repository, culprit.parents[0], culprit.id);
  const commits = [byId(culprit.id)];
  const branch = search.branch && shortName(search.branch);
  return {
    blocks: [
      text(
        `The first bad commit is ${describeCommit(culprit)} by ${culprit.author.name}, ${ago(culprit.committer.time)}.`,
      ),
      list(
        'It changed:',
        capped(
          changes.map(({ path }) => path),
          MOST_ROWS,
        ),
      ),
      ...warnings,
    ],
    offers: [
      { label: 'Show that commit', instead: [{ name: 'show_commit', commits }] },
      { label: 'Revert that commit', instead: [{ name: 'revert', commits, branch }] },
      ...wayHome(context, search),
    ],
  };
}

function wayHome({ draft }: Context, { branch }: Bisection): Offer[] {
  if (draft.hosted || !branch || draft.head === branch) return [];
  return [
    { label: `Switch back to ${shortName(branch)}`, instead: [{ name: 'switch_branch', branch: shortName(branch) }] },
  ];
}
