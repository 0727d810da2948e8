// One message, from catching up with the repository to remembering the reply.

import { Unreachable } from '../git/transfer.js';
import type { Block } from '../reply/blocks.js';
import { warning } from '../reply/blocks.js';
import type { Person } from '../resolvers/context.js';
import { byRevision } from '../specs/kinds.js';
import { checkedStep } from '../specs/schemas.js';
import { compact } from '../text/compact.js';
import { ago, shortened } from '../text/phrases.js';
import { Problem } from '../text/problem.js';
import { maskSecrets } from '../text/secrets.js';
import type { Draft } from '../workspace/view/draft.js';
import type { Workspace } from '../workspace/workspace.js';
import { approve, cancel, choose, previewUndo } from './approval.js';
import { bounded, boundedText } from './bounded.js';
import { Conversation } from './conversation.js';
import { failure } from './failures.js';
import { listen } from './listen.js';
import { withSpans } from './mentions.js';
import type { Input, Message, Reply } from './messages.js';
import type { BotOptions } from './options.js';
import { renderBlocks } from './plain-text.js';
import type { Response } from './request.js';
import { requestOf } from './request.js';
import { respond } from './respond.js';
import type { Turn } from './turn.js';
import type { TypedSecrets } from './typed-secrets.js';
import type { Handling } from './without-remote.js';

const USUAL_PLAN_LIFETIME_MS = 15 * 60_000;
const MOST_LOGGED = 500;

export interface Arrival {
  message: Message;
  secrets: TypedSecrets;
  /** By `performance.now`. */
  arrivedAt: number;
  /** Given where it needs neither the remote nor the clone. */
  handling?: Handling;
}

/** Worktrees share a journal, but not a pending plan. */
export const conversationIn = ({ journal, worktree }: Workspace, key: string): Conversation =>
  new Conversation(journal, [key, worktree].filter(Boolean).join(' in '));

export function followJournal({ journal, notices }: Workspace): void {
  if (journal.reopenIfMoved())
    notices.set(
      'journal',
      'My journal was moved or replaced. I go on with the one that is there now, and can undo only what it knows of.',
    );
}

export async function converse(workspace: Workspace, options: BotOptions, arrival: Arrival): Promise<Reply> {
  const askedAt = Date.now();
  followJournal(workspace);
  let [turn, whole] = await attempt(workspace, options, arrival);
  // No plan runs twice, so even an approval can be tried again.
  if (whole.suggestsDamage && (await workspace.setAsideIfDamaged?.()))
    [turn, whole] = await attempt(workspace, options, { ...arrival, arrivedAt: performance.now() });
  const response = { ...whole, blocks: [...ageOf(turn, whole), ...whole.blocks].map(bounded) };
  try {
    remember(turn, turn.secrets.input, askedAt, response);
  } catch (error) {
    // The operation is in the journal already, and the user must hear that it happened.
    if (response.kind !== 'done') throw error;
  }
  const { kind, intent, plan, update, receipt, alternatives } = response;
  const { choices } = turn.conversation;
  return {
    ...compact({ plan, update, receipt, private: response.private, keepsWaiting: response.keepsWaiting }),
    kind,
    intent,
    blocks: await withSpans(turn, response),
    choices: alternatives ? choices.map((choice) => ({ ...choice, label: boundedText(choice.label) })) : [],
  };
}

async function attempt(workspace: Workspace, options: BotOptions, arrival: Arrival): Promise<[Turn, Response]> {
  const { message, secrets, handling = (turn) => dispatch(turn, secrets.input) } = arrival;
  const { draft, outage } = await viewFor(workspace, arrival);
  const conversation = conversationIn(workspace, message.conversation);
  if (workspace.hosted && !arrival.handling) await conversation.forgetMissing(draft.repository);
  const turn: Turn = {
    workspace,
    draft,
    outage,
    conversation,
    secrets,
    person: message.person ?? configuredPerson(draft, options.email),
    onProgress: message.onProgress,
    roles: options.roles,
    languageModel: options.languageModel,
    planLifetimeMs: options.planLifetimeMs ?? USUAL_PLAN_LIFETIME_MS,
  };
  try {
    return [turn, secrets.hideIn(await handling(turn))];
  } catch (error) {
    return [turn, secrets.hideIn(failure(error, workspace.journal.file))];
  }
}

async function viewFor(
  workspace: Workspace,
  { message, arrivedAt, handling }: Arrival,
): Promise<Pick<Turn, 'draft' | 'outage'>> {
  if (handling && workspace.emptyDraft) return { draft: await workspace.emptyDraft() };
  const wanted = { since: arrivedAt, isApproval: message.input.type === 'approve' };
  const outage = await workspace.catchUp(message.onProgress, wanted).then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof Unreachable) return error;
      throw error;
    },
  );
  const draft = await workspace.draft();
  if (!draft)
    throw outage ?? new Problem('My clone of this repository has just gone.', 'Ask again, and I will make a new one.');
  return { draft, outage };
}

function ageOf({ outage, workspace }: Turn, { kind }: Response): Block[] {
  const fetchedAt = outage && kind !== 'error' && workspace.journal.remoteMoves.lastSnapshot()?.lastAt;
  if (!fetchedAt) return [];
  return [warning(`This is from my last fetch, ${ago(fetchedAt / 1000)}. ${outage.reason}`)];
}

async function dispatch(turn: Turn, input: Input): Promise<Response> {
  switch (input.type) {
    case 'text':
      return listen(turn, input.text);
    case 'request':
      if (input.steps.length === 0) throw new Problem('The request has no steps.', 'Give at least one.');
      return respond(turn, requestOf(...input.steps.map(checkedStep)));
    case 'choose':
      return choose(turn, input.choiceId);
    case 'approve':
      return approve(turn, input.planId);
    case 'bisect': {
      const args = {
        step: 'start',
        good: byRevision(input.good),
        bad: input.bad ? byRevision(input.bad) : undefined,
      } as const;
      return respond(turn, requestOf({ name: 'bisect', args }), input.test);
    }
    case 'undo':
      return previewUndo(turn, input.planId);
    case 'cancel':
      return cancel(turn, input.planId);
  }
}

function remember(
  { workspace: { journal }, conversation, person, secrets }: Turn,
  input: Input,
  askedAt: number,
  response: Response,
): void {
  const event = { at: Date.now(), conversation: conversation.key, person: person.id };
  const said = input.type === 'text' ? input.text : JSON.stringify(input);
  journal.together(() => {
    if (response.pending !== undefined) conversation.pending = response.pending;
    // Numbered choices stay good for as long as what they belong to is waiting.
    if (response.alternatives || response.pending !== undefined) conversation.offer(response.alternatives ?? []);
    if (response.kind !== 'question')
      conversation.showsCommit = response.kind === 'answer' && ['show_commit', 'bisect'].includes(response.intent);
    conversation.save();
    journal.events.add({ ...event, at: askedAt, kind: input.type, detail: shortened(secrets.hide(said), MOST_LOGGED) });
    journal.events.add({
      ...event,
      kind: response.kind,
      detail: shortened(maskSecrets(renderBlocks(response.blocks.slice(0, 1), { width: MOST_LOGGED })), MOST_LOGGED),
    });
  });
}

function configuredPerson({ config, hosted }: Draft, given: string | undefined): Person {
  const configured = config.get('user.email');
  const emails = given
    ? [given]
    : [
        hosted ? undefined : process.env.GIT_AUTHOR_EMAIL,
        config.get('author.email'),
        configured,
        process.env.EMAIL,
      ].filter((email): email is string => Boolean(email));
  const name =
    (!given || given === configured ? config.get('user.name') : undefined) ?? emails[0]?.split('@')[0] ?? 'you';
  return { id: emails[0] ?? name, name, emails };
}
