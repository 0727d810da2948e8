// Makes many examples of one written line, without changing what it means.
import { concepts } from '../src/language/lexicon.js';
import { type Line, type Piece, type Step, textOf } from './lines.js';
import { isCommand, type Pools, swapKey } from './pools.js';
import type { Random } from './random.js';

/** What ends one step, and after the bar what starts the next. */
const JOINS: Record<string, string[]> = {
  english: [
    ' |and ',
    ' |and ',
    ', |then ',
    ', |then ',
    ' |then ',
    ' |and then ',
    ', |and ',
    ', |',
    ', |',
    '; |',
    '. |Then ',
    '. |',
    '. |After that, ',
    ' |and also ',
    '. |Also ',
    ', |and finally ',
    '\n|',
    ' |+ ',
    ' |& ',
    ', |next ',
    ' |and after that ',
  ],
  spanish: [' |y ', ', |luego ', ' |y después ', ', |', ' |y luego ', '. |Después '],
  portuguese: [' |e ', ', |depois ', ' |e depois ', ', |', ' |e em seguida ', '. |Depois '],
  french: [' |et ', ', |puis ', ' |puis ', ', |', ' |et ensuite ', '. |Ensuite '],
  german: [' |und ', ', |dann ', ' |und dann ', ', |', ' |und danach ', '. |Danach '],
  chinese: ['，|然后', '，|再', '，|接着', '，|并且', '；|', '，|最后'],
  japanese: ['、|それから', '、|そのあと', '。|次に', '、|', '。|その後'],
};
const REVERSALS = [
  'Before you |, |',
  'before you |, |',
  'before we |, |',
  '|, |but first ',
  '| |after you ',
  '|, |but before that ',
  '|. |First, though, ',
];
const PROHIBITIONS = [
  "don't",
  "Don't",
  'do not',
  'Do not',
  "please don't",
  'never',
  "whatever you do, don't",
  'no need to',
];
const KEYBOARD = 'qwertyuiop asdfghjkl zxcvbnm';

const plain = (text: string): Piece => ({ text });
const withPieces = (step: Step, pieces: Piece[]): Step => ({ ...step, pieces });

function withoutFullStop(pieces: readonly Piece[]): Piece[] {
  const last = pieces.at(-1);
  return !last || last.kind ? [...pieces] : pieces.with(-1, plain(last.text.replace(/[.。]$/, '')));
}

/** Whether a step starts with its verb, so that other words can be put before it. */
function isImperative({ pieces }: Step): boolean {
  return Boolean(
    concepts()
      .get('action')
      ?.includes(textOf(pieces).split(' ')[0]?.toLowerCase() ?? ''),
  );
}

/** Two steps, of which the one that is written second runs first. */
function outOfOrder([later, sooner]: [Step, Step], random: Random): Step[] {
  const [opening = '', end = '', start = ''] = random.pick(REVERSALS).split('|');
  return [
    withPieces(later, [plain(opening), ...withoutFullStop(later.pieces), plain(end)]),
    { ...withPieces(sooner, [plain(start), ...sooner.pieces]), choices: { ...sooner.choices, first: 'true' } },
  ];
}

/** The line followed by one or two other short commands, as its further steps. */
export function withMoreSteps(line: Line, pools: Pools, random: Random): Line | undefined {
  const commands = pools.commands.get(line.language);
  if (!commands || !isCommand(line)) return undefined;
  const steps = [...line.steps];
  for (const next of random.some(commands, random.pick([1, 1, 1, 2, 2, 3]))) {
    const last = steps.pop() as Step;
    // "Undo the commit and throw the changes away" is one request, so a step with no words of its own is not joined.
    if (
      next.name === last.name ||
      (['discard_changes', 'unstage'].includes(next.name) && !next.pieces.some(({ kind }) => kind))
    )
      return undefined;
    if (steps.length === 0 && line.language === 'english' && [last, next].every(isImperative) && random.chance(0.12))
      return { ...line, steps: outOfOrder([last, next], random) };
    const [end = '', start = ''] = random.pick(JOINS[line.language] ?? []).split('|');
    steps.push(
      withPieces(last, [...withoutFullStop(last.pieces), plain(end)]),
      withPieces(next, [plain(start), ...next.pieces]),
    );
  }
  return { ...line, steps };
}

/** The line forbidden, which asks for nothing. */
export function forbidden(line: Line, random: Random): Line | undefined {
  const text = textOf(line.steps[0]?.pieces ?? []).replace(/\.$/, '');
  // "Don't delete all but one" and "don't push with force" forbid only a part.
  const isPlain =
    text.split(' ').length < 8 &&
    !line.steps[0]?.pieces.some(({ kind, role }) => role === 'keep' || kind === 'condition') &&
    !/,|\b(?:but|and|except|only|not|no|don.?t|with\w*|force\w*)\b/i.test(text);
  if (line.language !== 'english' || !isCommand(line) || !isPlain || !line.steps.every(isImperative)) return undefined;
  const words = `${random.pick(PROHIBITIONS)} ${text.charAt(0).toLowerCase()}${text.slice(1)}`;
  return { ...line, steps: [{ name: 'cancel', choices: {}, pieces: [plain(words)] }] };
}

function surrounded(line: Line, pieces: Piece[], joint: string, before: boolean): Line {
  const index = before ? 0 : -1;
  const step = line.steps.at(index) as Step;
  const all = before ? [...pieces, plain(joint), ...step.pieces] : [...step.pieces, plain(joint), ...pieces];
  return { ...line, steps: line.steps.with(index, withPieces(step, all)) };
}

function withStory(line: Line, pools: Pools, random: Random): Line {
  const stories = pools.stories.get(line.language);
  if (!stories) return line;
  const [story, before] = [random.pick(stories), random.chance(0.65)];
  const ahead = textOf(before ? story : (line.steps.at(-1)?.pieces ?? []));
  return surrounded(line, story, /[.!?,:。！？，、]$/.test(ahead) ? ' ' : random.pick(['. ', '. ', ', ']), before);
}

function swapped(piece: Piece, before: string, line: Line, pools: Pools, random: Random): Piece {
  // A quoted message may read like a request, and must not be taken for one.
  if (piece.kind === 'message' && /["“'「]$/.test(before) && random.chance(0.15))
    return {
      ...piece,
      text: textOf(random.pick(pools.commands.get('english') ?? []).pieces).replace(/["“”'‘’`]/g, ''),
    };
  const key = swapKey(piece, line.language) ?? '';
  // Any word can be the name of a branch, or describe a file or a commit.
  const isAnyWord = /^(?:name $|described |words .* false)/.test(key) && random.chance(0.2);
  const pool = pools.of(isAnyWord ? `any ${line.language}` : key);
  return pool.length > 0 && random.chance(0.6) ? { ...piece, text: random.pick(pool) } : piece;
}

function misspelt(word: string, random: Random): string {
  const at = 1 + random.below(word.length - 1);
  const [head, letter, tail] = [word.slice(0, at), word.charAt(at), word.slice(at + 1)];
  const beside = KEYBOARD.charAt(KEYBOARD.indexOf(letter) + random.pick([-1, 1])).trim();
  return random.pick([
    head + tail,
    head + tail.charAt(0) + letter + tail.slice(1),
    head + letter + letter + tail,
    head + beside + tail,
  ]);
}

/** Typed in a hurry: slips of the fingers, no capitals, no commas. */
function sloppy(line: Line, random: Random): Line {
  const [slips, lowers, dropsSigns] = [random.chance(0.18), random.chance(0.25), random.chance(0.12)];
  const change = ({ text, kind, role }: Piece): Piece => {
    let typed = lowers ? text.toLowerCase() : text;
    if (slips && !['name', 'id', 'remote', 'file'].includes(kind ?? ''))
      typed = typed.replace(/(?<![\w./-])[a-z]{4,}(?![\w./-])/g, (word) =>
        random.chance(0.25) ? misspelt(word, random) : word,
      );
    if (dropsSigns && !kind) typed = typed.replace(/(?<=^|\w)[,.?!](?= |$)|(?<=\w)'(?=[a-z])/g, '');
    return { text: typed, kind, role };
  };
  return { ...line, steps: line.steps.map((step) => withPieces(step, step.pieces.map(change))) };
}

export function varied(written: Line, pools: Pools, random: Random): Line {
  const hasPaste = written.steps.some(({ pieces }) => textOf(pieces).includes('\n'));
  if (hasPaste) return written;
  // A name that stands twice in a line stays the same name.
  const renamed = new Map<string, string>();
  const rename = (piece: Piece, i: number, pieces: Piece[]): Piece => {
    if (!piece.kind) return piece;
    const text = renamed.get(piece.text) ?? swapped(piece, pieces[i - 1]?.text ?? '', written, pools, random).text;
    renamed.set(piece.text, text);
    return { ...piece, text };
  };
  let line = { ...written, steps: written.steps.map((step) => withPieces(step, step.pieces.map(rename))) };
  const isWish =
    !written.pending &&
    !['unsupported', 'help', 'agree', 'cancel', 'why', 'thanks'].includes(line.steps[0]?.name ?? '');
  const isProhibition =
    line.steps[0]?.name === 'cancel' && !written.pending && textOf(line.steps[0].pieces).length > 20;
  if ((isWish || isProhibition) && random.chance(written.isBare ? 0.05 : 0.16)) line = withStory(line, pools, random);
  line = sloppy(line, random);
  // Beside a paste, "it" and "these" would mean what is in it.
  const points = /\b(?:it|this|that|these|those|them|one)\b/i.test(textOf(written.steps[0]?.pieces ?? []));
  if (!isWish || written.isBare || points || !random.chance(0.06)) return line;
  return surrounded(line, [plain(random.pick(pools.pastes))], '\n', random.chance(0.75));
}
