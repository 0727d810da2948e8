import type { types } from '@slack/bolt';
import type { Button, Card, TextBlock } from '../../src/team/chat.js';
import { printable } from '../../src/text/printable.js';

const LABEL_LIMIT = 75;
const MENU_LIMIT = 100;
const MOST_BUTTONS = 5;
/** Slack draws about this much of a button's label. */
const VISIBLE_ON_BUTTON = 30;

export interface Controls {
  rows: types.ActionsBlock[];
  /** The choices in full and numbered, where the menu alone cannot tell them apart. */
  legend: TextBlock[];
  /** How many characters the labels take from the message. */
  size: number;
}

/** One line for a label or alt text. < and > become ‹ and ›, since escaping them would use up the length limit. */
export function plainLine(words: string, most: number): string {
  const line = printable(words.replace(/\s+/g, ' ')).replaceAll('<', '‹').replaceAll('>', '›').trim() || '…';
  // Counted in UTF-16 units, the strictest reading of Slack's limits.
  return line.length <= most ? line : `${line.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function controlsFor({ actions, choices }: Card): Controls {
  const labels = choices.map(({ label }) => plainLine(label, Number.POSITIVE_INFINITY));
  const longest = Math.max(0, ...labels.map(({ length }) => length));
  const needsLegend = longest > LABEL_LIMIT || labels.length > MENU_LIMIT || new Set(labels).size < labels.length;
  const shown = needsLegend
    ? choices.map((choice, index) => ({ ...choice, label: `${index + 1}. ${choice.label}` }))
    : choices;
  const fitsButtons = choices.length === 1 || (choices.length <= MOST_BUTTONS && longest <= VISIBLE_ON_BUTTON);
  const offered = shown.slice(0, MENU_LIMIT);
  return {
    rows: [actions.map(button), fitsButtons ? offered.map(button) : [menu(offered)]]
      .filter((elements) => elements.length > 0)
      .map((elements) => ({ type: 'actions', elements })),
    legend: needsLegend ? [{ type: 'text', text: shown.map(({ label }) => label).join('\n') }] : [],
    size: [...actions, ...offered].reduce((sum, { label }) => sum + labelled(label).text.length, 0),
  };
}

function labelled(words: string): types.PlainTextElement {
  return { type: 'plain_text', text: plainLine(words, LABEL_LIMIT), emoji: false };
}

function button({ label, token, style }: Button, index: number): types.Button {
  return { type: 'button', action_id: `press-${index}`, text: labelled(label), value: token, style };
}

function menu(choices: Button[]): types.StaticSelect {
  return {
    type: 'static_select',
    action_id: 'pick',
    placeholder: labelled('Choose one'),
    options: choices.map(({ label, token }) => ({ text: labelled(label), value: token })),
  };
}
