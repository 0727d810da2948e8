import { LIMITS } from '../../limits.js';
import { type Block, shell } from '../../reply/blocks.js';
import { counted } from '../../text/phrases.js';

const COMMANDS_TITLE = 'The same in plain git:';
const HOW_TO_GET_THEM = '# For the whole script, ask again with mulligan --json and read plan.commands';
const MOST_COMMANDS = 40;

export const leavesCommandsOut = (lines: readonly string[]): boolean => lines.includes(HOW_TO_GET_THEM);

/** All of a plan's commands or none, because some of them, pasted without the rest, could lose work. */
export function commandsBlock(commands: string[]): Block {
  const fits =
    commands.length <= MOST_COMMANDS && commands.every(({ length }) => length <= LIMITS.charactersInReplyLine);
  if (fits) return shell(COMMANDS_TITLE, commands);
  return shell(COMMANDS_TITLE, [`# ${counted(commands.length, 'command')}, too long to show here.`, HOW_TO_GET_THEM]);
}
