import { LIMITS } from '../../limits.js';
import { type Block, shell } from '../../reply/blocks.js';
import { counted } from '../../text/phrases.js';

export const COMMANDS_TITLE = 'The same in plain git:';

const MOST_COMMANDS = 40;

/** All of a plan's commands or none, because some of them, pasted without the rest, could lose work. */
export function commandsBlock(commands: string[]): Block {
  const fits =
    commands.length <= MOST_COMMANDS && commands.every(({ length }) => length <= LIMITS.charactersInReplyLine);
  if (fits) return shell(COMMANDS_TITLE, commands);
  return shell(COMMANDS_TITLE, [
    `# ${counted(commands.length, 'command')}, too long to show here.`,
    '# For the whole script, ask again with mulligan --json and read plan.commands',
  ]);
}
