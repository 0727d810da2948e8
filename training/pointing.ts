// Moves what a line names into a pasted list, so that "revert 3fa9c1e" also teaches "revert the middle one".
import { shapeOf } from '../src/language/words/shapes.js';
import { type Line, type Piece, textOf } from './lines.js';
import type { Pools } from './pools.js';
import type { Random } from './random.js';

interface Listing {
  commands: string[];
  /** What may stand before the name in the wish, and after it. */
  nouns: RegExp;
  noun: string;
  other(): string;
  /** What git prints before and after the name in a row. */
  around(row: number): [string, string];
}

const LONGEST_WISH = 90;
const PLACES = ['first', 'second', 'third', 'fourth'];

function listingFor({ kind, text }: Piece, request: string, pools: Pools, random: Random): Listing | undefined {
  const id = (): string => `${random.pick([...'abcdef'])}${100_000 + random.below(900_000)}`;
  const subject = (): string => random.pick(pools.of('message english false'));
  if (kind === 'id' && /^[\da-f]{6,}$/.test(text)) {
    const refs = random.pick(['', '', ' (HEAD -> main)']);
    return {
      commands: ['log --oneline', 'log --oneline -4', 'log --oneline main..', 'log --oneline origin/main'],
      nouns: /commit/,
      noun: 'commit',
      other: id,
      around: (row) => ['', `${row === 0 ? refs : ''} ${subject()}`],
    };
  }
  if (kind === 'name' && !text.includes(' ')) {
    const isTag = request === 'delete_tag' || shapeOf(text) === 'version';
    const isVerbose = !isTag && random.chance(0.2);
    return {
      commands: isTag ? ['tag', 'tag -l'] : isVerbose ? ['branch -v', 'branch -vv'] : ['branch', 'branch -a'],
      nouns: /branch|tag/,
      noun: isTag ? 'tag' : 'branch',
      other: () => random.pick(pools.of(isTag ? 'name version' : 'name ')),
      around: () => [isTag ? '' : '  ', isVerbose ? `  ${id()} ${subject()}` : ''],
    };
  }
  if (kind === 'number' && request === 'unstash' && shapeOf(text) === 'stash')
    return {
      commands: ['stash list'],
      nouns: /stash/,
      noun: 'stash',
      other: () => text,
      around: () => ['', `: ${random.pick(['On', 'WIP on'])} ${random.pick(pools.of('name '))}: ${subject()}`],
    };
  if (kind !== 'file' || !['file', 'slashed'].includes(shapeOf(text))) return undefined;
  const signs =
    request === 'clean_untracked'
      ? ['?? ', '\t']
      : request === 'unstage'
        ? ['M  ', '\tmodified:   ']
        : [' M ', '\tmodified:   '];
  const sign = random.pick(signs);
  return {
    commands: ['status', 'status -s'],
    nouns: /file/,
    noun: 'file',
    other: () => random.pick(pools.of('path')),
    around: () => [sign, ''],
  };
}

function pointerTo(row: number, rows: number, noun: string, random: Random): string {
  const one = random.pick(['one', 'one', noun]);
  if (rows === 1) return random.pick(['this', 'this', 'it', 'that', `this ${one}`, `this ${one}`, `that ${one}`]);
  const byAge = noun === 'commit' || noun === 'stash';
  const places = [
    PLACES[row] as string,
    ...(row === 0 ? ['top', ...(rows === 2 ? ['upper'] : []), ...(byAge && rows === 2 ? ['newer'] : [])] : []),
    ...(row === rows - 1
      ? ['bottom', rows === 2 ? 'lower' : 'lowest', byAge ? (rows === 2 ? 'older' : 'oldest') : 'last']
      : []),
    ...(rows === 3 && row === 1 ? ['middle', 'middle'] : []),
  ];
  return `the ${random.pick(places)} ${one}`;
}

/** The line beside a list that holds one of its names. Mostly the wish points at the row; otherwise it still has the name. */
export function withList(line: Line, pools: Pools, random: Random): Line | undefined {
  const [step, second] = line.steps;
  if (!step || second || line.language !== 'english' || line.pending) return undefined;
  const text = textOf(step.pieces);
  const index = random.pick([...step.pieces.keys()].filter((i) => step.pieces[i]?.kind));
  const [before, named, after] = [step.pieces[index - 1], step.pieces[index], step.pieces[index + 1]];
  if (!named || !before || before.kind || text.length > LONGEST_WISH || /[\n"]|[.?!] /.test(text)) return undefined;
  const listing = ['aside', 'new'].includes(named.role ?? '') ? undefined : listingFor(named, step.name, pools, random);
  if (!listing || /^(?:main|master)$/.test(named.text)) return undefined;
  const rows = random.pick(listing.noun === 'commit' ? [1, 1, 1, 2, 3, 3, 4] : [1, 2, 2, 3, 3, 4]);
  const [row, points] = [random.below(rows), random.chance(0.7)];
  const list = Array.from({ length: rows }, (_, i): Piece[] => {
    const [start, end] = listing.around(i);
    const name = listing.noun === 'stash' ? `stash@{${i}}` : i === row ? named.text : listing.other();
    return [
      { text: `${i > 0 ? '\n' : ''}${start}` },
      i === row && points ? { ...named, text: name } : { text: name },
      { text: end },
    ];
  }).flat();
  const hasPrompt = listing.noun === 'tag' || random.chance(0.45);
  const paste = [{ text: hasPrompt ? `$ git ${random.pick(listing.commands)}\n` : '' }, ...list];
  const nouns = listing.nouns.source;
  const pointing = [
    ...step.pieces.slice(0, index - 1),
    {
      text:
        before.text.replace(new RegExp(`\\b(?:(?:the|my) )?(?:(?:${nouns}) (?:called |named )?)?$`, 'i'), '') +
        pointerTo(row, rows, listing.noun, random),
    },
    ...(after ? [{ ...after, text: after.text.replace(new RegExp(`^ (?:${nouns})\\b`), '') }] : []),
    ...step.pieces.slice(index + 2),
  ];
  const wish = points ? pointing : step.pieces;
  const pieces = random.chance(0.7) ? [...paste, { text: '\n' }, ...wish] : [...wish, { text: '\n' }, ...paste];
  return { ...line, steps: [{ ...step, pieces: pieces.filter((piece) => piece.text) }] };
}
