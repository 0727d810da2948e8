import { type Commit, changesBetween, readCommit, readCommits } from '../../git/commits.js';
import { firstParents, isAncestor } from '../../git/history.js';
import { abbreviated, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { peeledTags } from '../../git/refs.js';
import type { Intent } from '../../language/intent.js';
import { list, shell, text } from '../../reply/blocks.js';
import { headLine, requireCommits, viewedLine } from '../../request/branches.js';
import { byId, describeCommit, findCommit } from '../../request/commits.js';
import type { Bisection, Context } from '../../request/context.js';
import { type Offer, Question } from '../../request/questions.js';
import { ago, capped, counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Answer, Findings } from '../answer.js';
import { searchByTest } from './by-test.js';
import { standingOf, withVerdict } from './search.js';

const COMMITS_BACK = [10, 100];
const MOST_ROWS = 10;
const TAGS_OFFERED = 3;
const TAGS_TRIED_FIRST = 20;

/** The search lives in the conversation, not in git, so it changes nothing and survives a restart. */
export const bisect: Answer = async (context) => {
  const { intent, subject, repository, test } = context;
  const { step = 'start' } = intent.bisect ?? {};
  const ongoing = subject.bisection;
  if (step === 'stop') {
    subject.bisection = undefined;
    return {
      blocks: [text(ongoing ? 'I have stopped the search.' : 'I have no search under way here.')],
      offers: ongoing ? wayHome(context, ongoing) : [],
    };
  }
  let search = ongoing && step !== 'start' ? await judged(context, ongoing, step) : await started(context);
  if (test) search = await searchByTest(repository, search, test);

  const { suspects, next } = await standingOf(repository, search);
  subject.bisection = next && { ...search, trying: next };
  if (next) throw await askAbout(context, next, suspects.length);
  return conclusion(context, search, await readCommits(repository, suspects));
};

async function started(context: Context): Promise<Bisection> {
  const { intent, repository } = context;
  const line = requireCommits(await viewedLine(context));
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

async function judged(context: Context, search: Bisection, verdict: 'good' | 'bad' | 'skip'): Promise<Bisection> {
  const { intent, draft, repository } = context;
  const named = intent.bisect?.good ?? intent.bisect?.bad ?? intent.bisect?.commit;
  const commit = named ? (await findCommit(context, headLine(draft), named)).id : (search.trying ?? search.bad);
  // An old button must not reopen or contradict what has been settled since.
  const { suspects } = await standingOf(repository, search);
  if (!suspects.includes(commit) || commit === search.bad) return search;
  return withVerdict(search, commit, verdict);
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

async function askAbout({ draft, repository }: Context, id: ObjectId, suspects: number): Promise<Question> {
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
  const left = `${counted(suspects, 'commit')} could be the cause: about ${counted(Math.ceil(Math.log2(suspects)), 'step')} left.`;
  return new Question(`${left}\nTry ${describeCommit(commit)}, and tell me whether it is good or bad.`, offers, {
    blocks: [shell('To get there:', commands)],
  });
}

async function conclusion(context: Context, search: Bisection, suspects: Commit[]): Promise<Findings> {
  const [culprit, other] = suspects;
  if (!culprit || other) {
    return {
      blocks: [
        list(
          'Because of the skipped commits, the first bad one could be any of these:',
          capped(suspects.map(describeCommit), MOST_ROWS),
        ),
      ],
      offers: wayHome(context, search),
    };
  }
  context.subject.commit = culprit.id;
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
