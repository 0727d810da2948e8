// Invents the repository that a line is said in, so that look-up marks it as it would a real message: mostly rightly,
// with some names missing, and with some words marked by chance.
import type { LanguageContext } from '../src/language/understanding.js';
import { shapeOf } from '../src/language/words/shapes.js';
import type { RequestName, RequestStep } from '../src/specs/specs.js';
import { type Line, type Piece, textOf } from './lines.js';
import type { Pools } from './pools.js';
import type { Random } from './random.js';

type List = 'branches' | 'tags' | 'files' | 'changed' | 'untracked' | 'subjects' | 'authors' | 'stashes';
type Lists = Record<List, string[]>;

/** How often a request's files have uncommitted changes, and how often they are untracked. */
const FILE_STATES: Record<string, [changed: number, untracked: number]> = {
  discard_changes: [0.94, 0.03],
  clean_untracked: [0.02, 0.95],
  unstage: [0.97, 0],
  stage: [0.6, 0.38],
  commit: [0.75, 0.22],
  stash: [0.8, 0.17],
  amend: [0.65, 0.32],
  resolve_conflict: [0.95, 0],
  diff: [0.7, 0.02],
};
const USUAL_STATES = [0.25, 0.05] as const;
const OFTEN_PENDING: RequestName[] = [
  ...([
    'undo_commits',
    'squash',
    'commit',
    'discard_changes',
    'push',
    'merge',
    'rebase',
    'delete_branch',
    'stash',
  ] as const),
  ...([
    'create_branch',
    'revert',
    'cherry_pick',
    'move_commits',
    'reword',
    'stage',
    'pull',
    'undo_operation',
    'amend',
  ] as const),
];
const ON_PAUSED = ['resolve_conflict', 'continue_operation', 'abort_operation'];

function addFile(lists: Lists, { text, kind, role }: Piece, request: string, random: Random): void {
  const isPath = ['file', 'slashed'].includes(shapeOf(text));
  const name = text.replaceAll(' ', '_');
  const path = isPath ? text : random.chance(0.25) ? `${name}/a.x` : `${name}.x`;
  const isKept = role === 'keep' || role === 'aside';
  const [changed, untracked] =
    kind === 'touched'
      ? USUAL_STATES
      : isKept && request !== 'clean_untracked'
        ? [0.7, 0.2]
        : (FILE_STATES[request] ?? USUAL_STATES);
  const state = random.next();
  lists[state < untracked ? 'untracked' : 'files'].push(path);
  if (state >= untracked && state < untracked + changed) lists.changed.push(path);
  if (random.chance(0.35)) lists.subjects.push(text.replace(/.*\/|\..*/g, ''));
}

function addPiece(lists: Lists, piece: Piece, request: string, random: Random): void {
  const { text, kind, role } = piece;
  if (kind === 'file' || kind === 'files' || kind === 'touched') addFile(lists, piece, request, random);
  if (kind === 'author' && (role !== 'new' || random.chance(0.5))) lists.authors.push(text);
  if (kind === 'words') {
    lists[request === 'unstash' ? 'stashes' : 'subjects'].push(...text.split(' ').filter(() => random.chance(0.85)));
    if (random.chance(0.45)) addFile(lists, { text: random.pick(text.split(' ')), kind: 'touched' }, request, random);
  }
  if (kind !== 'name' || role === 'new' || (request === 'recover' && random.chance(0.8))) return;
  const shape = shapeOf(text);
  const isPart = text.includes(' ') || (shape === 'word' && !/^(?:main|master|dev)/.test(text) && random.chance(0.35));
  lists[shape === 'version' || request === 'delete_tag' ? 'tags' : 'branches'].push(isPart ? `feature/${text}` : text);
  if (random.chance(0.2)) lists.subjects.push(text);
}

export function contextFor(line: Line, pools: Pools, random: Random): LanguageContext {
  const first = line.steps[0]?.name ?? '';
  // While another plan waits, "call it X" is about that plan.
  const isLikeFollowUp = first === 'reword' || first === 'rename_branch';
  const pending =
    line.pending ??
    (random.chance(first === 'cancel' || first === 'why' ? 0.6 : isLikeFollowUp ? 0 : 0.06)
      ? random.pick(OFTEN_PENDING)
      : undefined);
  const isPaused = line.situation === 'paused' || random.chance(ON_PAUSED.includes(first) ? 0.6 : 0.015);
  const isBisecting = line.situation === 'bisecting' || random.chance(first === 'bisect' ? 0.3 : 0.005);
  const situation: LanguageContext = {
    pending: pending && ({ name: pending, args: {} } as RequestStep),
    inProgress: isPaused ? 'merge' : isBisecting ? 'bisect' : undefined,
    commitDiscussed: line.situation === 'shown' || (first !== 'undo_operation' && random.chance(0.02)),
  };
  // A bare line's names are not known, so it is always read as `mulligan understand` would, or with marks by chance.
  if (random.chance(line.isBare ? 0.4 : 0.1)) return situation;
  const paths = (count: number): string[] => random.some(pools.of('path'), count);
  const lists: Lists = {
    branches: ['main', 'master', 'develop', 'origin/main', 'origin/master', ...random.some(pools.of('name '), 5)],
    tags: [],
    files: paths(random.pick([10, 25, 80])),
    changed: paths(2),
    untracked: paths(2),
    subjects: random.some(pools.of('message english false'), random.pick([10, 30])),
    authors: random.some(pools.of('author false'), 3),
    stashes: random.some(pools.of('words english false'), 1),
  };
  for (const { name, pieces } of line.steps)
    for (const piece of pieces)
      if (random.chance(0.92)) addPiece(lists, piece, name === 'revise' ? `${pending}` : name, random);
  // A story or a new message often has the repository's words too.
  const words = textOf(line.steps.flatMap(({ pieces }) => pieces)).split(/\s+/);
  for (const word of words) {
    if (
      ['file', 'slashed'].includes(shapeOf(word)) &&
      !line.steps.some(({ pieces }) => pieces.some(({ text }) => text === word))
    )
      addFile(lists, { text: word, role: line.isBare ? 'do' : 'aside' }, first, random);
    else if (pools.people.has(word.replace(/'s$|\W+$/, '')) && random.chance(0.7)) lists.authors.push(word);
    else if (random.chance(0.04))
      lists[random.pick(['subjects', 'subjects', 'subjects', 'files', 'files', 'changed'] as const)].push(`${word}.x`);
    else if (random.chance(0.002)) lists.branches.push(word);
  }
  const currentBranch = random.chance(0.3) ? random.pick(lists.branches) : undefined;
  return {
    ...situation,
    ...lists,
    currentBranch,
    remotes: ['origin', ...(random.chance(0.4) ? ['upstream', 'fork'] : [])],
  };
}
