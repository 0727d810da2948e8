import { branchRef, REMOTES, shortId } from '../git/names.js';
import type { Plan } from '../plan/plan.js';
import { refMoves } from '../plan/plan.js';
import { type Block, list, text } from '../reply/blocks.js';
import { branchToShow } from '../resolvers/branches.js';
import type { Context } from '../resolvers/context.js';
import { readMoves } from '../resolvers/moves.js';
import { isUndo, type Operation, OperationHistory } from '../resolvers/operations.js';
import type { Offer } from '../resolvers/questions.js';
import { byRevision } from '../specs/kinds.js';
import type { Args } from '../specs/specs.js';
import { ago, joined, shortened } from '../text/phrases.js';
import type { Findings } from './answer.js';
import { mentionPerson } from './mentions.js';
import { remoteHistoryAnswer } from './remote-history.js';

const USUAL_COUNT = 10;
const MOST_COUNT = 100;
const MOST_OFFERS = 3;
const DAY_MS = 86_400_000;

type ReflogArgs = Args<'reflog'>;

export async function reflog(context: Context, args: ReflogArgs): Promise<Findings> {
  if (args.byBot) return operations(context, args);
  // The reflog of a hosted clone tells only of Mulligan's fetches, so its record of the remote takes that place.
  return context.draft.hosted ? remoteHistoryAnswer(context, args) : reflogEntries(context, args);
}

function within<T>({ since, until, count }: ReflogArgs, entries: readonly T[], timeOf: (entry: T) => number): T[] {
  const [start, end] = [since ? Date.parse(since) : 0, until ? Date.parse(until) : Infinity];
  const limit = Math.min(count || (since ? MOST_COUNT : USUAL_COUNT), MOST_COUNT);
  return entries.filter((entry) => timeOf(entry) >= start && timeOf(entry) <= end).slice(0, limit);
}

/** The branch is not looked up, because it may be gone, and the journal must answer without the repository. */
function involves(plan: Plan, branch: string): boolean {
  const refs = [...plan.before.refs.keys(), ...refMoves(plan, false).map(({ name }) => name)];
  return refs.includes(branchRef(branch)) || refs.includes(`${REMOTES}${branch}`);
}

function operations(context: Context, args: ReflogArgs): Findings {
  const { branch, since } = args;
  const history = new OperationHistory(context);
  const all = branch ? history.all.filter((operation) => involves(history.planOf(operation), branch)) : history.all;
  const shown = within(args, all, ({ at }) => at);
  // Several people use a hosted clone, so there it matters who asked, and what was turned down.
  const isShared = context.draft.hosted;
  const refused = isShared ? refusals(context, args) : [];
  const open = context.journal.operations
    .withStatus('applying', context.worktree)
    .map(({ number, summary }) => text(`Operation ${number} has begun, and I do not know yet how it ends: ${summary}`));
  if (shown.length === 0) {
    const nothing = text(
      `I have changed nothing ${branch ? `on ${branch}` : 'here'}${since ? ' in that time' : ' yet'}.`,
    );
    return { blocks: [...(open.length > 0 ? open : [nothing]), ...refused] };
  }
  const rows = shown.map((operation) => {
    const isUndone = !isUndo(operation) && isUndo(history.latest(operation));
    const facts = [
      ago(operation.at / 1000),
      isShared && whoAsked(context, operation),
      isUndone && 'undone since',
      operation.lostAt !== null && 'its undo went with my old clone',
    ];
    return `Operation ${operation.number} (${facts.filter(Boolean).join(', ')}): ${operation.summary}`;
  });
  const undoable = new Set(history.undoable);
  const offers = shown
    .filter((operation) => undoable.has(operation) && operation.lostAt === null)
    .map(
      ({ number }): Offer => ({
        label: `Undo operation ${number}`,
        instead: [{ name: 'undo_operation', args: { number } }],
      }),
    );
  return {
    blocks: [...open, list(`What I did${branch ? ` on ${branch}` : ''}, newest first:`, rows), ...refused],
    offers: offers.slice(0, MOST_OFFERS),
  };
}

function whoAsked({ journal, report }: Context, { requester, planId }: Operation): string {
  const others = journal.plans.approvers(planId).filter((person) => person !== requester);
  for (const person of [requester, ...others]) mentionPerson(report, person);
  return `for ${requester}${others.length > 0 ? `, approved by ${joined(others)}` : ''}`;
}

function refusals({ journal, report }: Context, args: ReflogArgs): Block[] {
  const since = args.since ? Date.parse(args.since) : Date.now() - DAY_MS;
  const rows = within(args, journal.events.ofKind('refusal', since), ({ at }) => at).map(
    ({ at, person, detail }) => `${mentionPerson(report, person)}, ${ago(at / 1000)}: ${detail.split('\n')[0]}`,
  );
  return rows.length > 0 ? [list('What I turned down:', rows)] : [];
}

async function reflogEntries(context: Context, args: ReflogArgs): Promise<Findings> {
  const { branch: branchName } = args;
  const branch = await branchToShow(context, branchName);
  const shown = within(
    args,
    await readMoves(context.repository, branchName && branch.ref ? branch.ref : 'HEAD'),
    ({ time }) => time * 1000,
  );
  const place = branchName ? `to ${branch.name}` : 'here';
  const fromJournal = branchName ? [] : new OperationHistory(context).all;
  if (shown.length === 0 && fromJournal.length === 0)
    return { blocks: [text(`Git has no record of anything happening ${place}`)] };

  const rows = shown.map(({ to, time, words }) => `${shortId(to)} ${ago(time)}: ${words}`);
  const lastSwitch = shown.findIndex(({ kind }) => kind === 'checkout');
  const offers = shown.slice(0, lastSwitch < 0 ? undefined : lastSwitch).flatMap(({ from, words }): Offer[] =>
    from && from !== branch.tip
      ? [
          {
            label: `Go back to ${shortId(from)}, before you ${shortened(words, 48)}`,
            instead: [{ name: 'undo_commits', args: { branch: branchName, at: byRevision(from), changes: 'discard' } }],
          },
        ]
      : [],
  );
  return {
    blocks: [
      ...(rows.length > 0
        ? [
            list(`What happened ${place}, newest first:`, rows),
            text('Each id is where things stood afterwards. Say "go back to" and an id to return there.'),
          ]
        : []),
      // Discarding or staging moves no ref, so only the journal knows of it.
      ...(fromJournal.length > 0 ? operations(context, args).blocks : []),
    ],
    offers: offers.slice(0, MOST_OFFERS),
  };
}
