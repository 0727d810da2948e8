import { randomUUID } from 'node:crypto';
import { renderBlocks } from '../../src/index.js';
import type { Card, ChatEvent, Surface } from '../../src/team/chat.js';
import type { Team } from '../../src/team/team.js';

type Shown = Card & { how: 'post' | 'rewrite' | 'whisper'; message: string; thread: string; text: string };
type Place = Partial<Pick<ChatEvent, 'user' | 'channel' | 'id'>> & { thread?: string; surface?: Partial<Surface> };

function recordingSurface(thread: string, shown: Shown[]): Surface {
  const show = (how: Shown['how'], card: Card, message = randomUUID() as string) => {
    const blocks = card.blocks.map((block) => (block.type === 'picture' ? block.fallback : block));
    shown.push({ ...card, how, message, thread, text: renderBlocks(blocks, { width: 400 }) });
    return message;
  };
  return {
    thread: async () => thread,
    working: async () => {},
    post: async (card) => show('post', card),
    rewrite: async (message, card) => void show('rewrite', card, message),
    whisper: async (card) => void show('whisper', card),
  };
}

/** Starts the team's timers, and gives the list of what it shows unasked. */
export function unasked(team: Team) {
  const shown: Shown[] = [];
  const slack = { announce: async () => '', resume: (thread: string) => recordingSurface(thread, shown) };
  void team.watch(new Map([['slack', slack]]));
  return shown;
}

/** Talks to a team as an adapter would, and gives back what each event showed. */
export function chatWith(team: Team) {
  const send = async (input: ChatEvent['input'], { thread = 'T1', surface, ...place }: Place) => {
    const shown: Shown[] = [];
    await team.receive(
      { platform: 'slack', id: randomUUID(), user: 'U1', channel: 'C1', input, ...place },
      { ...recordingSurface(thread, shown), ...surface },
    );
    return Object.assign({}, shown.at(-1), { all: shown });
  };
  return {
    say: (text: string, place: Place = {}) => send({ type: 'text', text }, place),
    press: (card: Shown, label: string | RegExp, place: Place = {}) => {
      const button = [...card.actions, ...card.choices].find((candidate) => candidate.label.match(label));
      if (!button) throw new Error(`no button ${label} on: ${card.text}`);
      return send({ type: 'press', token: button.token, message: card.message }, place);
    },
  };
}
