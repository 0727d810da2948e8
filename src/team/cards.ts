import type { Alarm, Reply } from '../bot/messages.js';
import { leavesCommandsOut } from '../bot/preview/commands.js';
import { drawPicture } from '../graph/picture/picture.js';
import { drawGraph } from '../graph/text.js';
import { type Block, shell } from '../reply/blocks.js';
import { joined, shortened } from '../text/phrases.js';
import { catchUpCommands } from './catching-up.js';
import type { Button, Card, Log, TextBlock } from './chat.js';
import { tokenFor } from './tokens.js';

const HEADLINE_LENGTH = 200;
// Well within what either platform takes as a file.
const MOST_BYTES_ATTACHED = 4 * 2 ** 20;
// Narrow enough for a phone's code block.
const TEXT_GRAPH_WIDTH = 60;

export function notice(words: string, choices: Button[] = []): Card {
  return { headline: headlineOf(words), blocks: [{ type: 'text', text: words }], actions: [], choices };
}

/** Adds the repository's name as the second block, where no limit on length can cut it off. */
export function inRepository(card: Card, repository: string): Card {
  const blocks = card.blocks.toSpliced(1, 0, { type: 'text', text: `Repository: ${repository}` });
  return { ...card, blocks, headline: headlineOf(`${repository}: ${card.headline}`) };
}

export interface CardContext {
  repository: string;
  /** Several repositories are visible there, so even an answer names its own. */
  isOneOfSeveral: boolean;
  /** Their names, not their ids. */
  approvers: readonly string[];
  speaker?: string;
}

export async function cardFor(reply: Reply, about: CardContext, log: Log): Promise<Card> {
  const { kind, plan } = reply;
  const blocks = await Promise.all(reply.blocks.map((block) => withPicture(withAllCommands(block, plan), log)));
  // Someone who asks for the history wants to copy ids from it, which a picture does not allow.
  if (kind === 'answer') blocks.push(...blocks.flatMap((block) => (block.type === 'picture' ? block.fallback : [])));
  const actions: Button[] = [];
  if (plan && kind === 'plan') {
    actions.push(
      { label: 'Approve', token: tokenFor('approve', plan.id), style: 'primary' },
      { label: 'Cancel', token: tokenFor('cancel', plan.id) },
    );
  }
  if (plan && kind === 'done') {
    if (reply.intent !== 'forget') actions.push({ label: 'Undo', token: tokenFor('undo', plan.id) });
    blocks.splice(1, 0, { type: 'text', text: `Approved by ${joined(about.approvers)}` });
    if (plan.refs.length > 0)
      blocks.push(shell('To bring a checkout up to date:', catchUpCommands(plan.refs)) as TextBlock);
  }
  if (reply.update?.state === 'cancelled') blocks.push({ type: 'text', text: `Cancelled by ${about.speaker}` });
  const card = {
    headline: headlineOf(openingWords(blocks)),
    blocks,
    actions,
    choices: reply.choices.map(({ id, label }) => ({ label, token: tokenFor('choose', id) })),
  };
  const isAboutChange = plan ?? reply.update ?? reply.receipt;
  return isAboutChange || about.isOneOfSeveral ? inRepository(card, about.repository) : card;
}

export async function announcement(alarm: Alarm, repository: string, log: Log): Promise<Card> {
  const blocks = await Promise.all(alarm.blocks.map((block) => withPicture(block, log)));
  const actions: Button[] = [{ label: 'Restore', token: tokenFor('restore', alarm.restoreChoiceId), style: 'primary' }];
  return inRepository({ headline: openingWords(blocks), blocks, actions, choices: [] }, repository);
}

/** Chat has no --json, so the card holds even commands that a preview leaves out. What does not fit is attached. */
function withAllCommands(block: Block, plan: Reply['plan']): Block {
  if (!plan || block.type !== 'code' || !leavesCommandsOut(block.lines)) return block;
  return Buffer.byteLength(plan.commands.join('\n')) > MOST_BYTES_ATTACHED ? block : { ...block, lines: plan.commands };
}

function openingWords([first]: Card['blocks']): string {
  if (first && 'text' in first) return first.text;
  return (first && 'title' in first && first.title) || 'Mulligan has answered';
}

async function withPicture(block: Block, log: Log): Promise<Card['blocks'][number]> {
  if (block.type !== 'graph') return block;
  const fallback: TextBlock = {
    type: 'code',
    lines: drawGraph(block.graph, { width: TEXT_GRAPH_WIDTH, colour: false }),
  };
  try {
    return { type: 'picture', ...(await drawPicture(block.graph)), fallback };
  } catch (error) {
    log.warn({ error: String(error) }, 'could not draw the graph');
    return fallback;
  }
}

const headlineOf = (words: string): string => shortened(words.split('\n')[0] ?? '', HEADLINE_LENGTH);
