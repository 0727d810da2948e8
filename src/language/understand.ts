import { builtModel, type Model } from './classifier/model.js';
import { readTypedCommands, readTypedStep } from './commands/typed.js';
import { onlyForbids, readFollowUp, readTalk, withDiscussedCommit } from './conversation.js';
import { once } from './data-file.js';
import { withoutCourtesies } from './grammar/clauses.js';
import { directCommand } from './grammar/commands.js';
import { type Reading, readDetails } from './grammar/details.js';
import { contains } from './grammar/match.js';
import { withMentions } from './grammar/mentions.js';
import { isDeleteIt, splitSteps, withBranchesMade, withBranchOf } from './grammar/steps.js';
import { unclearPhrases } from './grammar/unclear.js';
import type { Intent, IntentName } from './intent.js';
import { rank } from './rank.js';
import { readSentence } from './reading/entities.js';
import { normalise } from './reading/normalise.js';
import { isOtherLanguage } from './reading/other-language.js';
import type { Sentence } from './reading/token.js';
import type { Guess, LanguageContext, Understanding } from './understanding.js';

const LONGEST_REQUEST = 4000;
const NEAREST_TO_NOTHING: IntentName[] = ['unsupported', 'help', 'status'];

function readRequest({ text, tokens }: Sentence, context: LanguageContext, model: Model): Understanding {
  const now = context.now ?? new Date();
  const read = (name: IntentName, sentence: Sentence): Reading =>
    withMentions(readDetails(name, sentence, now), sentence.tokens, context);
  const clauses = splitSteps(withoutCourtesies(tokens), (clause) => rank(clause, context, model));
  const made: string[] = [];
  const [first, ...later] = clauses.map((words) => {
    const clause = withBranchesMade(words, made);
    const sentence = { text, tokens: clause };
    const typed = clauses.length > 1 ? readTypedStep(sentence, now) : undefined;
    if (typed) return { ...typed, sentence, sure: true, others: () => [] };
    const ranking = rank(clauses.length === 1 ? tokens : clause, context, model);
    const reading = read(ranking.best, sentence);
    const intent = withDiscussedCommit(reading.intent, clause, context);
    if (intent.newName && intent.name !== 'create_tag') made.push(intent.newName);
    return { ...ranking, sentence, intent, unclear: unclearPhrases(sentence, reading, context) };
  });
  if (!first) return { kind: 'unreadable', cause: 'empty' };
  const alternatives = once(() => first.others().map((name) => read(name, first.sentence).intent));
  const steps = [first, ...later];
  const intents: [Intent, ...Intent[]] = [first.intent];
  for (const { intent, sentence } of later)
    intents.push(withBranchOf(intents.at(-1) ?? intent, intent, sentence.tokens));
  return {
    kind: 'request',
    steps: intents,
    // Worked out only when read, which spares a direct command the classifier's start-up.
    get alternatives(): Intent[] {
      return alternatives();
    },
    isAboutGit: contains('ABOUT_GIT', tokens),
    sure: steps.every(
      ({ sure, sentence }, i) => sure || (isDeleteIt(sentence.tokens) && intents[i]?.names !== undefined),
    ),
    unclear: steps.flatMap(({ unclear }) => unclear),
    unclearAs: (name) => [
      ...unclearPhrases(first.sentence, read(name, first.sentence), context),
      ...later.flatMap(({ unclear }) => unclear),
    ],
  };
}

/** Reads one message. `model` is for measuring; it defaults to the one that the build trained. */
export function understand(text: string, context: LanguageContext = {}, model: Model = builtModel()): Understanding {
  if (text.length > LONGEST_REQUEST) return { kind: 'unreadable', cause: 'too_long' };
  const sentence = readSentence(normalise(text), context, model.vocabulary);
  if (sentence.tokens.every(({ kind }) => kind === 'mark')) return { kind: 'unreadable', cause: 'empty' };
  const direct = readTalk(sentence, context) ?? readTypedCommands(sentence, context.now ?? new Date());
  if (direct) return direct;
  const foreign =
    isOtherLanguage(sentence.tokens, model.vocabulary) && !directCommand(withoutCourtesies(sentence.tokens));
  if (foreign) return { kind: 'unreadable', cause: 'other_language' };
  const followUp = readFollowUp(sentence, context);
  const isChange = followUp?.kind === 'follow_up' && !followUp.unclear;
  if (!isChange && onlyForbids(sentence)) return { kind: 'talk', says: 'no' };
  return followUp ?? readRequest(sentence, context, model);
}

/** Which lists the words could need. Listing a large repository's files takes longer than the rest of a preview. */
export function listsWanted(text: string, context: LanguageContext): Set<'files' | 'subjects'> {
  const wanted = new Set<'files' | 'subjects'>();
  const watched = {
    ...context,
    get files(): undefined {
      return void wanted.add('files');
    },
    get subjects(): undefined {
      return void wanted.add('subjects');
    },
  };
  if (text.length > LONGEST_REQUEST) return wanted;
  const { tokens } = readSentence(normalise(text), watched, builtModel().vocabulary);
  if (contains('DELETING_FILES', withoutCourtesies(tokens))) wanted.add('files');
  return wanted;
}

/** What a message says, where it is only talk such as "yes" or "why?". */
export function talkIn(text: string): Extract<Understanding, { kind: 'talk' }>['says'] | undefined {
  if (text.length > LONGEST_REQUEST) return undefined;
  const talk = readTalk(readSentence(normalise(text), {}, builtModel().vocabulary), {});
  return talk?.kind === 'talk' ? talk.says : undefined;
}

/** The likeliest intents of a message, with no repository to look at. */
export function guessIntent(text: string, model: Model = builtModel()): Guess {
  const understanding = understand(text, {}, model);
  const read = understanding.kind === 'request' ? [understanding.steps[0], ...understanding.alternatives] : [];
  const [intent = 'unsupported', ...others] = new Set([...read.map(({ name }) => name), ...NEAREST_TO_NOTHING]);
  return { intent, alternatives: others.slice(0, 3) };
}
