import { setImmediate } from 'node:timers/promises';
import type { Bot } from '../bot/bot.js';
import type { Reply } from '../bot/messages.js';
import { keepDays, openRemote } from '../bot/open.js';
import { TypedSecrets } from '../bot/typed-secrets.js';
import { TeamStore } from '../journal/team-store.js';
import type { Person } from '../request/context.js';
import { counted } from '../text/phrases.js';
import { Problem } from '../text/problem.js';
import { nameOf, personBehind, rolesIn, visibleRepositories } from './access.js';
import { Announcer, type Outlets } from './announcer.js';
import { cardFor, notice } from './cards.js';
import type { Card, ChatEvent, Log, Receive, Surface } from './chat.js';
import { RequestLimit } from './request-limit.js';
import { type Route, routeIntoThread, routePress, routeText } from './routing.js';
import type { RepositoryConfig, TeamConfig } from './team-config.js';
import { Timers } from './timers.js';
import { isDecision, startsThread } from './tokens.js';
import { withWorkingSign } from './working-sign.js';

export interface TeamOptions {
  config: TeamConfig;
  stateDirectory: string;
  log: Log;
}

const USUAL_FETCH_MINUTES = 5;

interface Exchange {
  event: ChatEvent;
  surface: Surface;
  person: Person;
}

/** All that the chat platforms share: who is speaking, about which repository, and what becomes of each message. */
export class Team {
  private readonly store: TeamStore;
  /** One for each repository, each with its own queue, so a slow one holds up no other. */
  private readonly bots = new Map<string, Promise<Bot>>();
  private readonly inHand = new Set<Promise<void>>();
  private readonly limit = new RequestLimit();
  private readonly timers = new Timers();

  constructor(private readonly options: TeamOptions) {
    this.store = new TeamStore(options.stateDirectory, keepDays());
  }

  readonly receive: Receive = (event, surface) => {
    // Events that arrived together are all acknowledged before any is worked on.
    const work = setImmediate()
      .then(() => this.answer({ event, surface, person: personBehind(this.options.config, event) }))
      .catch((error: unknown) => this.apologise(event, surface, error))
      .finally(() => this.inHand.delete(work));
    this.inHand.add(work);
    return work;
  };

  /** Fetches each repository now and then on its timer, until `close`. */
  watch(outlets: Outlets): void {
    const { config, log } = this.options;
    const jobs = [...config.repos].flatMap(([repository, settings]) => {
      const announcer = new Announcer({ repository, settings, outlets, store: this.store, log });
      const run = async (): Promise<void> => {
        this.store.expire();
        await announcer.check(await this.botFor(repository));
      };
      const onFailure = (error: unknown): void => log.warn({ repository, error: String(error) }, 'could not fetch');
      const everyMs = (settings.fetchEveryMinutes ?? USUAL_FETCH_MINUTES) * 60_000;
      return everyMs > 0 ? [{ everyMs, run, onFailure }] : [];
    });
    this.timers.start(jobs);
  }

  /** Stops the timers, and waits for every fetch and event in hand. */
  async close(): Promise<void> {
    await this.timers.stop();
    while (this.inHand.size > 0) await Promise.all(this.inHand);
    for (const bot of await Promise.allSettled(this.bots.values()))
      if (bot.status === 'fulfilled') await bot.value.close();
    this.store.close();
  }

  private async answer(exchange: Exchange): Promise<void> {
    const { event, surface, person } = exchange;
    const { config } = this.options;
    const { platform, input } = event;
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
    const route = input.type === 'text' ? routeText(this.store, thread, input.text, visible) : (pressed as Route);
    if (!('repository' in route)) return void (await surface.post(route));
    const isNewThread = input.type === 'press' && startsThread(input.token);
    await this.consult(exchange, isNewThread ? routeIntoThread(this.store, route, thread) : route, visible.length > 1);
  }

  private async consult(exchange: Exchange, route: Route, namesRepository: boolean): Promise<void> {
    const { event, surface, person } = exchange;
    const { config, log } = this.options;
    const { repository } = route;
    const started = Date.now();
    const [reply, card] = await withWorkingSign(surface, async (onProgress) => {
      const reply = await (await this.botFor(repository)).handle({
        conversation: route.thread,
        person,
        input: route.input,
        onProgress,
      });
      const approvers = (reply.update?.approvers ?? []).map((id) => nameOf(config, id));
      return [
        reply,
        await cardFor(reply, { approvers, repository: namesRepository ? repository : undefined }, log),
      ] as const;
    });
    const { kind, intent, plan } = reply;
    log.info(
      {
        platform: event.platform,
        repository,
        person: person.id,
        input: route.input.type,
        kind,
        intent,
        plan: plan?.id,
        ms: Date.now() - started,
      },
      'answered',
    );
    await this.deliver(exchange, route, reply, card);
  }

  private async deliver({ event, surface, person }: Exchange, route: Route, reply: Reply, card: Card): Promise<void> {
    const { input } = event;
    const { update, plan } = reply;
    const handle = { repository: route.repository, thread: route.thread, message: null, text: null };
    const planId = reply.kind === 'plan' ? plan?.id : undefined;
    // Saved before the card is up, because a press can come back before the post does.
    for (const id of [planId, ...reply.choices.map((choice) => choice.id)])
      if (id) this.store.setHandle({ ...handle, id });

    const isOnPreview = input.type === 'press' && (route.input.type === 'approve' || route.input.type === 'cancel');
    const preview = isOnPreview ? input.message : update && this.store.handle(update.planId)?.message;
    if (update && preview && update.state !== 'waiting') {
      const closing = {
        replaced: notice('Replaced by a newer request. Nothing was changed.'),
        cancelled: notice(`Cancelled by ${person.name}. Nothing was changed.`),
        applied: card,
        lapsed: card,
      }[update.state];
      if ((await this.tryRewrite(surface, preview, closing)) && update.state !== 'replaced') {
        // Someone who typed their answer is looking at the end of the thread, not at the preview.
        if (input.type === 'text') await surface.post(notice(closing.headline));
        return;
      }
    }
    // A stranger's press, or a second one, is nobody else's business.
    if (input.type === 'press' && reply.private) return surface.whisper(card);
    const message = await surface.post(card);
    if (planId) this.store.setHandle({ ...handle, id: planId, message });
  }

  private async tryRewrite(surface: Surface, message: string, card: Card): Promise<boolean> {
    try {
      await surface.rewrite(message, card);
      return true;
    } catch (error) {
      this.options.log.warn({ error: String(error) }, 'could not rewrite a preview');
      return false;
    }
  }

  private botFor(name: string): Promise<Bot> {
    const { config, stateDirectory } = this.options;
    const repository = config.repos.get(name) as RepositoryConfig;
    const bot =
      this.bots.get(name) ??
      openRemote({
        url: repository.url,
        stateDirectory,
        protectedBranches: repository.protected,
        unattended: true,
        roles: rolesIn(config, repository),
      });
    this.bots.set(name, bot);
    // What stopped it from opening may be mended by the next message.
    bot.catch(() => this.bots.delete(name));
    return bot;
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
    const words =
      error instanceof Problem
        ? error.message
        : 'I could not deliver my answer. Ask "what did you do?" to see whether anything changed.';
    await surface.whisper(notice(words)).catch(() => {});
  }
}

function noRepository({ platform, channel, user }: ChatEvent): string {
  return channel === null
    ? `In direct messages I talk only to a repository's writers. Ask me in its channel, or ask an admin to list you (${platform}: ${user}) as a writer.`
    : `No repository is set up for this channel. An admin can add ${platform}:${channel} to a repository's channels in my config.`;
}
