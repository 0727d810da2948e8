import type { ModelSettings } from '../language/model/settings.js';
import { text } from '../reply/blocks.js';
import { byId } from '../request/commits.js';
import type { Person } from '../request/context.js';
import { shortened } from '../text/phrases.js';
import { maskSecrets } from '../text/secrets.js';
import type { Draft } from '../workspace/view/draft.js';
import type { Workspace } from '../workspace/workspace.js';
import { approve, cancel, choose, previewUndo } from './approval.js';
import { bounded, boundedText } from './bounded.js';
import { Conversation } from './conversation.js';
import { failure } from './failures.js';
import { listen } from './listen.js';
import type { Alarm, Input, Message, Reply, Surroundings } from './messages.js';
import { renderBlocks } from './plain-text.js';
import { type Response, requestOf } from './request.js';
import { respond } from './respond.js';
import type { Roles } from './rights.js';
import { surroundingsOf } from './surroundings.js';
import type { Turn } from './turn.js';
import { TypedSecrets } from './typed-secrets.js';
import { watch } from './watch.js';

export interface BotOptions {
  /** How long a preview can be approved; 15 minutes by default. */
  planLifetimeMs?: number;
  /** The speaker of a message that names no person; git's configured user by default. */
  email?: string;
  /** Without them, whoever speaks may do anything. */
  roles?: Roles;
  /** Asked only where the offline parser is unsure. By default, what the MULLIGAN_LLM_* variables say. */
  languageModel?: ModelSettings;
}

const USUAL_PLAN_LIFETIME_MS = 15 * 60_000;
const MOST_LOGGED = 500;

/** Message in, Reply out, for one repository. Messages are handled one at a time, in order. */
export class Bot {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly workspace: Workspace,
    private readonly options: BotOptions = {},
  ) {}

  /** Never rejects: whatever goes wrong comes back as a reply. */
  handle(message: Message): Promise<Reply> {
    const arrivedAt = performance.now();
    return this.inTurn(async () => {
      const { journal, notices } = this.workspace;
      const secrets = new TypedSecrets({ ...message.input });
      const reply = await this.converse(message, secrets, arrivedAt).catch((error: unknown) => ({
        ...failure(error, journal.file),
        choices: [],
      }));
      const blocks = [...[...notices.values()].map(text), ...reply.blocks, ...secrets.warnings];
      notices.clear();
      return { ...reply, blocks };
    });
  }

  surroundings(conversation: string): Promise<Surroundings> {
    return this.inTurn(async () => {
      const draft = await this.workspace.draft();
      return draft
        ? surroundingsOf(draft, this.conversation(conversation).subject)
        : { position: null, inProgress: null, branches: [], tags: [], files: [] };
    });
  }

  /** Fetches a hosted clone, and gives the alarms that have not been acknowledged. */
  watch(): Promise<Alarm[]> {
    return this.inTurn(() => watch(this.workspace));
  }

  acknowledge(alarmId: number): Promise<void> {
    return this.inTurn(async () => this.workspace.journal.remoteMoves.markAnnounced(alarmId));
  }

  /** Waits for the messages in hand. */
  close(): Promise<void> {
    return this.inTurn(async () => this.workspace.close());
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private conversation(key: string): Conversation {
    // Worktrees share a journal, but not a pending plan.
    return new Conversation(this.workspace.journal, [key, this.workspace.worktree].filter(Boolean).join(' in '));
  }

  private async converse(
    { onProgress, ...message }: Message,
    secrets: TypedSecrets,
    arrivedAt: number,
  ): Promise<Reply> {
    const { workspace } = this;
    const { input } = secrets;
    const askedAt = Date.now();
    // An approval is held against the remote as it is now, however long it waited.
    await workspace.catchUp(onProgress, input.type === 'approve' ? undefined : arrivedAt);
    const draft = (await workspace.draft()) as Draft;
    const person = message.person ?? configuredPerson(draft, this.options.email);
    const conversation = this.conversation(message.conversation);
    const turn = {
      workspace,
      draft,
      conversation,
      person,
      secrets,
      onProgress,
      roles: this.options.roles,
      languageModel: this.options.languageModel,
      planLifetimeMs: this.options.planLifetimeMs ?? USUAL_PLAN_LIFETIME_MS,
    };

    const whole = secrets.hideIn(
      await dispatch(turn, input).catch((error: unknown) => failure(error, workspace.journal.file)),
    );
    const response = { ...whole, blocks: whole.blocks.map(bounded) };
    try {
      remember(turn, input, askedAt, response);
    } catch (error) {
      // The operation is in the journal already, and the user must hear that it happened.
      if (response.kind !== 'done') throw error;
    }
    const { alternatives, pending: _, ...reply } = response;
    return {
      ...reply,
      choices: alternatives
        ? conversation.choices.map((choice) => ({ ...choice, label: boundedText(choice.label) }))
        : [],
    };
  }
}

async function dispatch(turn: Turn, input: Input): Promise<Response> {
  switch (input.type) {
    case 'text':
      return listen(turn, input.text);
    case 'choose':
      return choose(turn, input.choiceId);
    case 'approve':
      return approve(turn, input.planId);
    case 'bisect': {
      const bisect = { step: 'start', good: byId(input.good), bad: input.bad ? byId(input.bad) : undefined } as const;
      return respond(turn, requestOf({ name: 'bisect', bisect }), input.test);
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
