import {
  type APIActionRowComponent,
  type APIComponentInMessageActionRow,
  type APISelectMenuOption,
  ButtonStyle,
  ComponentType,
} from 'discord.js';
import type { Button, Card, TextBlock } from '../../src/team/chat.js';
import { printable } from '../../src/text/printable.js';
import { clipped } from './markup.js';

type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

const BUTTONS_IN_ROW = 5;
const BUTTON_LABEL = 80;
/** A phone cuts off a longer label. */
const SHORT_LABEL = 38;
const OPTIONS_IN_MENU = 25;
const OPTION_LABEL = 100;
const MOST_OPTIONS = 4 * OPTIONS_IN_MENU;
const STYLES = { primary: ButtonStyle.Primary, danger: ButtonStyle.Danger } as const;

const row = (components: Row['components']): Row => ({ type: ComponentType.ActionRow, components });
const labelOf = ({ label }: Button): string => printable(label).trim() || '(blank)';

function inGroups<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

function buttonRows(buttons: readonly Button[]): Row[] {
  return inGroups(buttons, BUTTONS_IN_ROW).map((group) =>
    row(
      group.map((button) => ({
        type: ComponentType.Button,
        style: button.style ? STYLES[button.style] : ButtonStyle.Secondary,
        label: clipped(labelOf(button), BUTTON_LABEL),
        custom_id: button.token,
      })),
    ),
  );
}

/** A numbered menu option. Long labels tend to differ at the end, so the end goes in the description. */
function option(choice: Button, index: number): APISelectMenuOption {
  const whole = `${index + 1}. ${labelOf(choice)}`;
  const label = clipped(whole, OPTION_LABEL);
  if (label === whole) return { label, value: choice.token };
  const ending = whole
    .slice(label.length - 1)
    .slice(1 - OPTION_LABEL)
    .replace(/^[\udc00-\udfff]/, '');
  return { label, value: choice.token, description: `…${ending}` };
}

function menuRows(choices: readonly Button[]): Row[] {
  return inGroups(choices.slice(0, MOST_OPTIONS).map(option), OPTIONS_IN_MENU).map((options, index) =>
    row([
      {
        type: ComponentType.StringSelect,
        custom_id: `menu ${index}`,
        placeholder: index === 0 ? 'Choose one' : 'More choices',
        options,
      },
    ]),
  );
}

export function controlRows({ actions, choices }: Card): Row[] {
  const labels = new Set(choices.map(labelOf));
  const suitButtons =
    labels.size === choices.length &&
    choices.length <= BUTTONS_IN_ROW &&
    [...labels].every(({ length }) => length <= SHORT_LABEL);
  return [...buttonRows(actions), ...(suitButtons ? buttonRows(choices) : menuRows(choices))];
}

/** The choices that no menu has room for. */
export function unlistedChoices({ choices }: Card): TextBlock[] {
  const items = choices.map((choice, index) => `${index + 1}. ${labelOf(choice)}`).slice(MOST_OPTIONS);
  return items.length > 0 ? [{ type: 'list', title: 'Or say one of these numbers:', items }] : [];
}
