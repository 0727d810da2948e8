import { shortId } from '../git/names.js';
import { type Block, list, text } from '../reply/blocks.js';
import { branchToShow } from '../resolvers/branches.js';
import { byId } from '../resolvers/commits.js';
import type { Context } from '../resolvers/context.js';
import { readMoves } from '../resolvers/moves.js';
import { isUndo, type Operation, OperationHistory } from '../resolvers/operations.js';
import type { Offer } from '../resolvers/questions.js';
import { ago, joined, shortened } from '../text/phrases.js';
import type { Answer, Findings } from './answer.js';
import { remoteHistoryAnswer } from './remote-history.js';

const USUAL_COUNT = 10;
const MOST_COUNT = 100;
const MOST_OFFERS = 3;
const DAY_MS = 86_400_000;

export const reflog: Answer = async (context) => {
  const { intent, draft } = context;
  if (intent.byBot) return operations(context);
  return draft.hosted ? remoteHistoryAnswer(context) : moves(context);
};

function within<T>({ intent }: Context, entries: readonly T[], timeOf: (entry: T) => number): T[] {
  const [since, until] = [
    intent.since ? Date.parse(intent.since) : 0,
    intent.until ? Date.parse(intent.until) : Infinity,
  ];
  const limit = Math.min(intent.count || (intent.since ? MOST_COUNT : USUAL_COUNT), MOST_COUNT);
  return entries.filter((entry) => timeOf(entry) >= since && timeOf(entry) <= until).slice(0, limit);
}

function operations(context: Context): Findings {
  const history = new OperationHistory(context);
  const shown = within(context, history.all, ({ at }) => at);
  const open = context.journal.operations
    .withStatus('applying', context.worktree)
    .map(({ number, summary }) => text(`Operation ${number} has begun, and I do not know yet how it ends: ${summary}`));
  if (shown.length === 0) {
    const nothing = text(`I have changed nothing here${context.intent.since ? ' in that time' : ' yet'}.`);
    return { blocks: [...(open.length > 0 ? open : [nothing]), ...refusals(context)] };
  }
  const rows = shown.map((operation) => {
    const isUndone = !isUndo(operation) && isUndo(history.latest(operation));
    const facts = [
      ago(operation.at / 1000),
      context.draft.hosted && whoAsked(context, operation),
      isUndone && 'undone since',
      operation.lostAt !== null && 'its undo went with my old clone',
    ];
    return `Operation ${operation.number} (${facts.filter(Boolean).join(', ')}): ${operation.summary}`;
  });
  const undoable = new Set(history.undoable);
  const offers = shown
    .filter((operation) => undoable.has(operation) && operation.lostAt === null)
    .map(({ number }): Offer => ({ label: `Undo operation ${number}`, instead: [{ name: 'undo_operation', number }] }));
  return {
    blocks: [...open, list('What I did, newest first:', rows), ...refusals(context)],
    offers: offers.slice(0, MOST_OFFERS),
  };
}

function whoAsked({ journal }: Context, { requester, planId }: Operation): string {
  const others = journal.plans.approvers(planId).filter((person) => person !== requester);
  return `for ${requester}${others.length > 0 ? `, approved by ${joined(others)}` : ''}`;
}

/** In a team, what was turned down matters as much as what was done. */
function refusals(context: Context): Block[] {
  const { journal, intent, draft } = context;
  if (!draft.hosted) return [];
  const since = intent.since ? Date.parse(intent.since) : Date.now() - DAY_MS;
  const refused = within(context, journal.events.ofKind('refusal', since), ({ at }) => at);
  const rows = refused.map(({ at, person, detail }) => `${person}, ${ago(at / 1000)}: ${detail.split('\n')[0]}`);
  return rows.length > 0 ? [list('What I turned down:', rows)] : [];
}

async function moves(context: Context): Promise<Findings> {
  const { branch } = context.intent;
  const line = await branchToShow(context, context.intent.branch);
  const shown = within(
    context,
    await readMoves(context.repository, branch && line.ref ? line.ref : 'HEAD'),
    ({ time }) => time * 1000,
  );
  const place = branch ? `to ${line.name}` : 'here';
  const fromJournal = branch ? [] : new OperationHistory(context).all;
  if (shown.length === 0 && fromJournal.length === 0)
    return { blocks: [text(`Git has no record of anything happening ${place}`)] };

  const rows = shown.map(({ to, time, words }) => `${shortId(to)} ${ago(time)}: ${words}`);
  const lastSwitch = shown.findIndex(({ kind }) => kind === 'checkout');
  const offers = shown.slice(0, lastSwitch < 0 ? undefined : lastSwitch).flatMap(({ from, words }): Offer[] =>
    from && from !== line.tip
      ? [
          {
            label: `Go back to ${shortId(from)}, before you ${shortened(words, 48)}`,
            instead: [{ name: 'undo_commits', branch, at: byId(from), changes: 'discard' }],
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
      ...(fromJournal.length > 0 ? operations(context).blocks : []),
    ],
    offers: offers.slice(0, MOST_OFFERS),
  };
}
