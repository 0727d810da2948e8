// Reads git commands that were typed out. They become requests like any other, and are never run.
import { checkedStep } from '../../specs/schemas.js';
import type { RequestStep } from '../../specs/specs.js';
import { concepts, functionWords, lexiconWords } from '../lexicon.js';
import type { LanguageContext, Reading } from '../understanding.js';
import { isUnspaced } from '../words/tokenise.js';
import { type Argument, Arguments, argumentsIn } from './arguments.js';
import { FILES } from './files.js';
import { HISTORY } from './history.js';
import { REFS } from './refs.js';

const SUBCOMMANDS = new Map(Object.entries({ ...HISTORY, ...FILES, ...REFS }));
/** Subcommands whose first argument is a verb of their own. */
const WITH_OWN_VERB = /^(?:stash (?:pop|apply|drop|list|show|clear|push|save)|bisect \w+|reflog show)$/;
const OPENING = /^(?:(?:please|pls|just|now|ok|okay|so|hey|run|do|can you|could you)[,:]? +)*/i;
const THANKS = /(?<!-m),? +(?:please|pls|thanks|thank you)[.!]?$/i;
const BETWEEN_COMMANDS = /^(?:&&|;|,|and|then|\n)$/;
/** "git pull gave me conflicts" only starts like a command. */
const PROSE = new Set(
  `but not dont doesnt wont isnt cant says said gave gives fails failed keeps shows rejected without vs versus or mean error deleted
  removed went wiped broke hangs only everything all undo after before created made lost accidentally wrong`.split(
    /\s+/,
  ),
);
const MOST_UNKNOWN_WORDS = 4;

export interface TypedStep {
  step: RequestStep;
  /** Arguments that Mulligan has nothing for. They must be put to the user. */
  unclear: string[];
}

function commandsIn(message: string, context: LanguageContext): Argument[][] {
  const all = argumentsIn(message.replace(OPENING, '').replace(THANKS, ''), context);
  const commands: Argument[][] = [[]];
  for (const [index, argument] of all.entries()) {
    const isJoint = ({ text, kind }: Argument): boolean => kind !== 'quoted' && BETWEEN_COMMANDS.test(text);
    const next = all.slice(index).find((each) => !isJoint(each));
    if (isJoint(argument) && (!next || next.text === 'git')) commands.push([]);
    else commands.at(-1)?.push(argument);
  }
  return commands.filter((command) => command.length > 0);
}

/** Also "git commit wrong branch", which is what people type into a search box, and names no files called wrong and branch. */
function isProse([verb, ...given]: readonly Argument[]): boolean {
  const rest = WITH_OWN_VERB.test(`${verb?.text} ${given[0]?.text}`) ? given.slice(1) : given;
  if (rest.some(({ text, kind }) => kind !== 'quoted' && (text === '\n' || text === ',' || /\?$/.test(text))))
    return true;
  const words = rest.flatMap(({ text, kind }, i) =>
    kind === 'word' && rest[i - 1]?.text !== '-m' ? text.toLowerCase().replace(/['’]/g, '') : [],
  );
  if (
    words.length > MOST_UNKNOWN_WORDS ||
    words.some((word) => functionWords().has(word) || PROSE.has(word) || isUnspaced(word))
  )
    return true;
  if (words.length < rest.length) return false;
  const isJargon = (word: string): boolean => lexiconWords().has(word) && !['upstream', 'new', 'old'].includes(word);
  return words.length > 1 ? words.some(isJargon) : words.some((word) => concepts().get('action')?.includes(word));
}

function readCommand(command: readonly Argument[], now: Date): TypedStep | undefined {
  const saysGit = command[0]?.text.toLowerCase() === 'git';
  const [verb, ...rest] = command.slice(saysGit ? 1 : 0);
  const subcommand = verb && SUBCOMMANDS.get(verb.text.toLowerCase());
  if (!subcommand || (!saysGit && !rest.some(({ kind }) => kind === 'flag')) || isProse([verb, ...rest]))
    return undefined;
  const args = new Arguments(rest);
  try {
    const step = checkedStep(JSON.parse(JSON.stringify(subcommand(args, now))));
    return { step, unclear: step.name === 'unsupported' ? [] : args.leftOver() };
  } catch {
    // Arguments that its request does not allow are left for the model to read as words.
    return undefined;
  }
}

/** One step of a request in words, where that step is typed out: "stash, then git reset --hard". */
export function readTypedStep(text: string, context: LanguageContext): TypedStep | undefined {
  const typed = /^(?:[^\s'"]+ +){0,3}?(git .*?)[,;.]?\s*$/.exec(text)?.[1];
  const [command, ...others] = typed ? commandsIn(typed, context) : [];
  return command && others.length === 0 ? readCommand(command, context.now ?? new Date()) : undefined;
}

/** A message that is nothing but git commands. */
export function readTypedCommands(message: string, context: LanguageContext): Reading | undefined {
  if (!/\bgit\b| -/i.test(message)) return undefined;
  const commands = commandsIn(message, context).map((command) => readCommand(command, context.now ?? new Date()));
  const read = commands.filter((command) => command !== undefined);
  if (read.length === 0 || read.length < commands.length) return undefined;
  return { steps: read.map(({ step }) => step), unclear: read.flatMap(({ unclear }) => unclear), probability: 1 };
}
