/** Slack's documented limits on a message, written apart from the adapter's own. */

// biome-ignore lint/suspicious/noExplicitAny: the wire format is checked here, not trusted
export type Json = any;

/** Every object within a value, in document order. */
export function nodesIn(value: Json): Json[] {
  if (typeof value !== 'object' || value === null) return [];
  return [...(Array.isArray(value) ? [] : [value]), ...Object.values(value).flatMap(nodesIn)];
}

/** What a reader sees, a piece of text to a line. */
export function wordsIn(blocks: Json) {
  return nodesIn(blocks)
    .flatMap(({ text, alt_text }) => [text, alt_text].filter((words) => typeof words === 'string'))
    .join('\n');
}

export function faultsIn({ text = '', blocks = [] }: Json) {
  const faults: string[] = [];
  const within = (what: string, sized: { length: number } | undefined, most: number) => {
    if (!sized?.length || sized.length > most) faults.push(`${what}: ${sized?.length} is not from 1 to ${most}`);
  };
  within('text', text, 4000);
  within('blocks', blocks, 50);
  within('all text', wordsIn(blocks), 13_000);
  for (const node of nodesIn(blocks)) {
    if (node.type === 'text') within('rich text', node.text, 13_000);
    if (node.type?.startsWith('rich_text')) within(node.type, node.elements, Number.POSITIVE_INFINITY);
    if (node.type === 'plain_text') within('plain text', node.text, 3000);
    if (node.type === 'context') within('context', node.elements, 10);
    if (node.type === 'image') within('alt text', node.alt_text, 2000);
    if (node.action_id !== undefined) within('action id', node.action_id, 255);
    if (node.type === 'actions') {
      within('actions', node.elements, 25);
      if (new Set(node.elements.map(({ action_id }: Json) => action_id)).size < node.elements.length)
        faults.push('an action id is repeated');
    }
    if (node.type === 'button') {
      within('button text', node.text.text, 75);
      within('button value', node.value, 2000);
    }
    if (node.type === 'static_select') {
      within('options', node.options, 100);
      for (const option of node.options) {
        within('option text', option.text.text, 75);
        within('option value', option.value, 75);
      }
    }
  }
  return faults;
}

/** Whatever Slack would turn into a ping, a link or markup. */
export function liveParts(message: Json): Json[] {
  const isLive = ({ type, text }: Json) =>
    ['mrkdwn', 'markdown', 'link', 'user', 'usergroup', 'channel', 'broadcast'].includes(type) ||
    (type === 'plain_text' && /[<>]/.test(text));
  return [...nodesIn(message.blocks).filter(isLive), ...(/[<>]/.test(message.text) ? [message.text] : [])];
}
