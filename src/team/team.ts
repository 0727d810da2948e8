import { setImmediate } from 'node:timers/promises';
import type { Bot } from '../bot/bot.js';
import type { Reply } from '../bot/messages.js';
import { keepDays } from '../bot/open.js';
import { TypedSecrets } from '../bot/typed-secrets.js';
import { storageProblem } from '../journal/database.js';
import { TeamStore } from '../journal/team-store.js';
import type { Person } from '../resolvers/context.js';
import { counted } from '../text/phrases.js';
import { Problem } from '../text/problem.js';
import { nameOf, personBehind, visibleRepositories } from './access.js';
import { Announcer, type Connections } from './announcer.js';
import { Bots } from './bots.js';
import type { CardContext } from './cards.js';
import { cardFor, notice } from './cards.js';
import type { Card, ChatEvent, Log, Receive, Surface } from './chat.js';
import { otherRepositoriesNamed } from './other-repository.js';
import { OutboxSender } from './outbox-sender.js';
import type { Outgoing } from './outgoing.js';
import { outgoingFor } from './outgoing.js';
import { withProgressMessage } from './progress-message.js';
import { RequestLimit } from './request-limit.js';
import { otherRepositoryRefusal, type Route, routeIntoThread, routePress, routeText } from './routing.js';
import type { TeamConfig } from './team-config.js';
import { type Job, Timers } from './timers.js';
import { isDecision, startsThread } from './tokens.js';

export interface TeamOptions {
  config: TeamConfig;
  stateDirectory: string;
  log: Log;
}

const USUAL_FETCH_MINUTES = 5;
const SETTLE_EVERY_MS = 5000;
const REPORT_EVERY_MS = 2000;
const NOT_DELIVERED = 'I could not deliver my answer. Ask "what did you do?" to see whether anything changed.';

interface Exchange {
  event: ChatEvent;
  surface: Surface;
  person: Person;
}

/** All that the chat platforms share: who is speaking, about which repository, and what becomes of each message. */
export class Team {
  private readonly store: TeamStore;
  private readonly bots: Bots;
  private readonly sender: OutboxSender;
  private readonly inFlight = new Set<Promise<void>>();
  private readonly limit = new RequestLimit();
  private readonly timers = new Timers();

  constructor(private readonly options: TeamOptions) {
    this.store = new TeamStore(options.stateDirectory, keepDays());
    this.bots = new Bots(options.config, options.stateDirectory);
    this.sender = new OutboxSender({
      store: this.store,
      log: options.log,
      onReported: async (name, receipt) => {
        if (options.config.repos.has(name)) (await this.bots.get(name)).markReported(receipt);
      },
    });
  }

  readonly receive: Receive = (event, surface) => {
    // Events that arrived together are all acknowledged before any is worked on.
    const work = setImmediate()
      .then(() => this.answer({ event, surface, person: personBehind(this.options.config, event) }))
      .catch((error: unknown) => this.apologise(event, surface, error))
      .finally(() => this.inFlight.delete(work));
    this.inFlight.add(work);
    return work;
  };

  /** Until `close`: fetches each repository on its timer, settles pushes that broke off, and tells threads what they missed. */
  watch(connections: Connections): Promise<void> {
    const { config, log } = this.options;
    this.sender.start(connections);
    const jobs = [...config.repos].flatMap(([repository, settings]): Job[] => {
      const announcer = new Announcer({ repository, settings, connections, store: this.store, log });
      const job = (purpose: string, everyMs: number, run: (bot: Bot) => Promise<void>): Job => ({
        everyMs,
        run: async () => {
          this.store.reopenIfMoved();
          await run(await this.bots.get(repository));
        },
        onFailure: (error) => log.warn({ repository, error: String(error) }, `could not ${purpose}`),
      });
      return [
        job('fetch', (settings.fetchEveryMinutes ?? USUAL_FETCH_MINUTES) * 60_000, (bot) => {
          this.store.expire();
          return announcer.check(bot);
        }),
        job('settle an operation', SETTLE_EVERY_MS, (bot) => bot.settle()),
        job('report an operation', REPORT_EVERY_MS, (bot) => this.report(repository, bot)),
      ];
    });
    return this.timers.start(jobs.filter(({ everyMs }) => everyMs > 0));
  }

  /** Aborts every fetch, and waits for the pushes and replies under way. */
  async close(): Promise<void> {
    await Promise.all([this.timers.stop(), this.bots.stopFetching()]);
    while (this.inFlight.size > 0) await Promise.all(this.inFlight);
    await this.sender.stop();
    await this.bots.close();
    this.store.close();
  }

  /** Queues the outcomes that the journal has and no thread does, as after a crash. */
  private async report(repository: string, bot: Bot): Promise<void> {
    for (const { conversation: thread, receipt, reply: read } of bot.unreported()) {
      const isDue = (): boolean =>
        !this.store.outbox.covers(thread, receipt) && bot.unreported().some((other) => other.receipt === receipt);
      // An operation run from a terminal that shares the state folder was already reported there.
      if (!/^(slack|discord):/.test(thread)) bot.markReported(receipt);
      if (!isDue()) continue;
      const reply = await read();
      const card = await this.cardFor(reply, { repository, isOneOfSeveral: false });
      if (!isDue()) continue;
      const planId = reply.plan?.id;
      if (planId && !this.store.handle(planId))
        this.store.setHandle({ id: planId, repository, thread, message: null, text: null });
      void this.sender.send(thread, outgoingFor(reply, card, { repository, isPress: false }));
    }
  }

  private async answer(exchange: Exchange): Promise<void> {
    const { event, surface, person } = exchange;
    const { config } = this.options;
    const { platform, input } = event;
    this.store.reopenIfMoved();
    if (!this.store.claimEvent(`${platform}:${event.id}`)) return;
    const visible = visibleRepositories(config, event, person);
    if (visible.length === 0) return this.turnAway(exchange, noRepository(event));
    const seconds = input.type === 'press' && isDecision(input.token) ? 0 : this.limit.secondsToWait(person.id);
    if (seconds > 0)
      return this.turnAway(
        exchange,
        `That is too many requests in a minute. Try again in ${counted(seconds, 'second')}.`,
      );

    const pressed = input.type === 'press' ? routePress(this.store, input, visible) : undefined;
    if (input.type === 'press' && !pressed)
      return this.turnAway(exchange, 'That button no longer works here. Please ask again.');
    const thread = `${platform}:${await surface.thread()}`;
    const held = this.sender.hold(thread);
    try {
      const route = input.type === 'text' ? await this.routeWords(thread, input.text, visible) : (pressed as Route);
      const isNewThread = input.type === 'press' && startsThread(input.token);
      const messages =
        'repository' in route
          ? await this.askBot(
              exchange,
              isNewThread ? routeIntoThread(this.store, route, thread) : route,
              visible.length > 1,
            )
          : [{ card: route }];
      if (!(await this.sender.send(thread, messages, { surface, held }))) await surface.whisper(notice(NOT_DELIVERED));
    } finally {
      this.sender.withdraw(held);
    }
  }

  private async routeWords(thread: string, text: string, visible: readonly string[]): Promise<Route | Card> {
    const hidden = [...this.options.config.repos.keys()].filter((name) => !visible.includes(name));
    for (const { name, isCertain } of otherRepositoriesNamed(text, visible, hidden))
      if (isCertain || !(await this.isNameInside(name, visible, thread)))
        return otherRepositoryRefusal(this.store, thread, text, name, visible);
    return routeText(this.store, thread, text, visible);
  }

  /** Whether one of these repositories has a branch, tag, file or folder of that name. */
  private async isNameInside(name: string, repositories: readonly string[], thread: string): Promise<boolean> {
    for (const repository of repositories) {
      const bot = await this.bots.get(repository);
      const isKnown = async (): Promise<boolean> => {
        const { branches, tags, files } = await bot.surroundings(thread);
        const wanted = name.toLowerCase();
        return [...branches, ...tags, ...files].some((path) => path.toLowerCase().split(/[/.]/).includes(wanted));
      };
      // A branch may be newer than the last fetch.
      if (
        await isKnown()
          .then((found) => found || bot.watch().then(isKnown))
          .catch(() => false)
      )
        return true;
    }
    return false;
  }

  private async askBot(
    { event, surface, person }: Exchange,
    route: Route,
    isOneOfSeveral: boolean,
  ): Promise<Outgoing[]> {
    const { repository, thread, input } = route;
    const started = Date.now();
    const isPress = event.input.type === 'press';
    // A preview may have been posted twice, so update the copy whose button was pressed.
    if (event.input.type === 'press' && (input.type === 'approve' || input.type === 'cancel'))
      this.store.setMessage(input.planId, event.input.message);
    const [reply, card] = await withProgressMessage(surface, async (onProgress) => {
      const reply = await (await this.bots.get(repository)).handle({ conversation: thread, person, input, onProgress });
      return [reply, await this.cardFor(reply, { repository, isOneOfSeveral, speaker: person.name })] as const;
    });
    const { kind, intent, plan } = reply;
    const facts = { platform: event.platform, repository, person: person.id, input: input.type, kind, intent };
    this.options.log.info({ ...facts, plan: plan?.id, ms: Date.now() - started }, 'answered');

    // Saved before the card is up, because a press can come back before the post does.
    for (const id of [kind === 'plan' ? plan?.id : undefined, ...reply.choices.map((choice) => choice.id)])
      if (id) this.store.setHandle({ id, repository, thread, message: null, text: null });
    // A press by someone without the right, or a repeated one, is answered privately.
    if (!(isPress && reply.private)) return outgoingFor(reply, card, { repository, isPress });
    await surface.whisper(card);
    return [];
  }

  private cardFor(reply: Reply, about: Omit<CardContext, 'approvers'>): Promise<Card> {
    const { config, log } = this.options;
    const approvers = (reply.update?.approvers ?? []).map((id) => nameOf(config, id));
    return cardFor(reply, { ...about, approvers }, log);
  }

  private turnAway({ event, surface, person }: Exchange, words: string): Promise<void> {
    const conversation = `${event.platform}:${event.channel ?? 'direct'}`;
    this.store.events.add({ at: Date.now(), conversation, person: person.id, kind: 'refusal', detail: words });
    this.options.log.info({ conversation, person: person.id }, 'turned away');
    const advice = event.input.type === 'text' ? new TypedSecrets(event.input.text).advice : [];
    return surface.whisper(notice([words, ...advice].join('\n')));
  }

  private async apologise(event: ChatEvent, surface: Surface, error: unknown): Promise<void> {
    this.options.log.error({ platform: event.platform, event: event.id, error: String(error) }, 'could not answer');
    const words = (error instanceof Problem ? error : storageProblem(error, this.store.file))?.message ?? NOT_DELIVERED;
    await surface.whisper(notice(words)).catch(() => {});
  }
}

function noRepository({ platform, channel, user }: ChatEvent): string {
  return channel === null
    ? `In direct messages I talk only to a repository's writers. Ask me in its channel, or ask an admin to list you (${platform}: ${user}) as a writer.`
    : `No repository is set up for this channel. An admin can add ${platform}:${channel} to a repository's channels in my config.`;
}
