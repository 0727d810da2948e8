import { randomUUID } from 'node:crypto';
import { renderBlocks } from '../../src/index.js';
import type { Card, ChatEvent, Surface } from '../../src/team/chat.js';
import type { Team } from '../../src/team/team.js';

type Shown = Card & { how: 'post' | 'rewrite' | 'whisper'; message: string; text: string };
type Place = Partial<Pick<ChatEvent, 'user' | 'channel' | 'id'>> & { thread?: string; surface?: Partial<Surface> };

/** Talks to a team as an adapter would, and gives back what each event showed. */
export function chatWith(team: Team) {
  const send = async (input: ChatEvent['input'], { thread = 'T1', surface, ...place }: Place) => {
    const shown: Shown[] = [];
    const show = (how: Shown['how'], card: Card, message = randomUUID() as string) => {
      const text = renderBlocks(
        card.blocks.map((block) => (block.type === 'picture' ? block.fallback : block)),
        { width: 400 },
      );
      shown.push({ ...card, how, message, text });
      return message;
    };
    await team.receive(
      { platform: 'slack', id: randomUUID(), user: 'U1', channel: 'C1', input, ...place },
      {
        thread: async () => thread,
        working: async () => {},
        post: async (card) => show('post', card),
        rewrite: async (message, card) => void show('rewrite', card, message),
        whisper: async (card) => void show('whisper', card),
        ...surface,
      },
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
