import { newId } from '../bot/conversation.js';
import type { Input } from '../bot/messages.js';
import { TypedSecrets } from '../bot/typed-secrets.js';
import type { TeamStore } from '../journal/team-store.js';
import { joined } from '../text/phrases.js';
import { maskSecrets } from '../text/secrets.js';
import { notice } from './cards.js';
import type { Button, Card, Press } from './chat.js';
import { repositoryNamed } from './repository-name.js';
import { inputFor, readToken, tokenFor } from './tokens.js';

export interface Route {
  repository: string;
  thread: string;
  input: Input;
}

/** The route of the card that holds the button; undefined unless its repository is visible from where it was pressed. */
export function routePress(store: TeamStore, { token }: Press, visible: readonly string[]): Route | undefined {
  const read = readToken(token);
  const handle = read && store.handle(read.id);
  if (!read || !handle || !visible.includes(handle.repository)) return undefined;
  if (read.verb === 'repository') store.setThread(handle.thread, { repository: handle.repository, waitingText: null });
  return { repository: handle.repository, thread: handle.thread, input: inputFor(read.verb, read.id, handle.text) };
}

/** Gives the thread under an announcement its repository, so that typed follow-ups need not name it. */
export function routeIntoThread(store: TeamStore, route: Route, thread: string): Route {
  store.setThread(thread, { repository: route.repository, waitingText: null });
  return { ...route, thread };
}

/** The repository named, else the thread's, else the only one. Otherwise a card that asks. */
export function routeText(store: TeamStore, thread: string, text: string, visible: readonly string[]): Route | Card {
  const known = store.thread(thread);
  const current = visible.length === 1 ? visible[0] : visible.find((name) => name === known?.repository);
  const named = repositoryNamed(text, visible, { loosely: !current });
  const repository = named?.repository ?? current;
  const { input: waitingText, advice } = new TypedSecrets(text);
  store.setThread(thread, { repository: repository ?? null, waitingText: repository ? null : waitingText });
  if (repository) {
    // A name alone answers the question of which repository, or just asks about it.
    const request = named ? named.text || known?.waitingText || 'status' : text;
    return { repository, thread, input: { type: 'text', text: request } };
  }
  return notice(
    ['Which repository do you mean?', ...advice].join('\n'),
    buttonsFor(store, thread, waitingText, visible),
  );
}

/** Refuses words about a repository that is not visible here. The buttons are for words that were misread as a name. */
export function otherRepositoryRefusal(
  store: TeamStore,
  thread: string,
  text: string,
  name: string,
  visible: readonly string[],
): Card {
  const { input: waitingText, advice } = new TypedSecrets(text);
  const words = `I have no repository called ${maskSecrets(name)} here, so I did nothing. Here I work on ${joined(visible, visible.length)}\nAsk in that repository's own channel.`;
  const buttons = buttonsFor(store, thread, waitingText, visible);
  return notice(
    [words, ...advice].join('\n'),
    buttons.map((button) => ({ ...button, label: `I meant ${button.label}` })),
  );
}

/** One button for each repository, which runs the request there. */
function buttonsFor(store: TeamStore, thread: string, text: string, repositories: readonly string[]): Button[] {
  return repositories.map((repository) => {
    const id = newId('r');
    store.setHandle({ id, repository, thread, message: null, text });
    return { label: repository, token: tokenFor('repository', id) };
  });
}
