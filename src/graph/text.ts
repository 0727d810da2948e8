import picocolors from 'picocolors';
import { graphemesOf, widthOf } from '../text/columns.js';
import { printable } from '../text/printable.js';
import type { CommitItem, Graph, Label, Mark, Panel, Row } from './layout.js';
import { foldWords, labelWords } from './wording.js';

export interface TextOptions {
  width?: number;
  colour?: boolean;
}

type Colours = ReturnType<typeof picocolors.createColors>;

/** Narrower than this, eight lanes and an id leave no room for words. */
const MIN_WIDTH = 44;
const MIN_SUBJECT = 16;
const ID_LENGTH = 7;
const NODES: Record<Mark, string> = { plain: '●', new: '◆', abandoned: '×' };
function shorten(words: string, width: number): string {
  if (words.length <= width && widthOf(words) <= width) return words;
  let kept = '';
  let fitting = '';
  for (const grapheme of graphemesOf(words)) {
    kept += grapheme;
    const used = widthOf(kept);
    if (used > width) return `${fitting.trimEnd()}…`;
    if (used < width) fitting = kept;
  }
  return kept;
}

function paintMark(words: string, mark: Mark, colours: Colours): string {
  return { plain: String, new: colours.green, abandoned: colours.red }[mark](words);
}

/** The box character where `lane` meets the row, given how far the row's horizontal line runs. */
function junction(row: Row, lane: number, left: number, right: number): string {
  if (row.through.includes(lane)) return '│';
  const [ends, starts, both] = lane === left ? '╰╭├' : lane === right ? '╯╮┤' : '┴┬┼';
  const up = row.up.includes(lane);
  const down = row.down.includes(lane);
  const joint = up && down ? both : (up && ends) || (down && starts);
  return joint || (lane > left && lane < right ? '─' : ' ');
}

function drawLanes(row: Row, lanes: number, colours: Colours): string {
  const joined = [row.lane, ...row.up, ...row.down];
  const left = Math.min(...joined);
  const right = Math.max(...joined);
  const node = paintMark(row.type === 'fold' ? '┊' : NODES[row.mark], row.mark, colours);
  return Array.from({ length: lanes }, (_, lane) => {
    const cell = lane === row.lane ? node : junction(row, lane, left, right);
    return cell + (lane >= left && lane < right ? '─' : ' ');
  }).join('');
}

function drawLabel(label: Label, room: number, colours: Colours): string {
  const { name, change } = labelWords(label);
  const words = `[${shorten(name, room - change.length - 2)}${change}]`;
  return label.change ? colours.bold(colours.yellow(words)) : colours.cyan(words);
}

/** Labels, then the subject in what room is left. Labels that do not fit go on to further lines. */
function describeCommit(commit: CommitItem, room: number, colours: Colours): string[] {
  const lines: string[] = [];
  let line = '';
  const add = (needed: number, draw: (left: number) => string): void => {
    if (line && widthOf(line) + needed > room) {
      lines.push(line);
      line = '';
    }
    line += `${draw(room - widthOf(line))} `;
  };
  const labels = commit.labels.map((label) => drawLabel(label, room, colours));
  if (commit.moreLabels > 0) labels.push(colours.cyan(`[+${commit.moreLabels} more]`));
  for (const label of labels) add(widthOf(label), () => label);
  const subject = printable(commit.subject).trim();
  if (subject) {
    add(Math.min(MIN_SUBJECT, widthOf(subject)), (left) => paintMark(shorten(subject, left), commit.mark, colours));
  }
  return [...lines, line];
}

function drawRow(row: Row, lanes: number, width: number, colours: Colours): string[] {
  const drawn = drawLanes(row, lanes, colours);
  const room = width - 2 * lanes;
  const cut = row.cut ? '~' : '';
  if (row.type === 'fold') return [drawn + paintMark(shorten(cut + foldWords(row), room), row.mark, colours)];
  const id = `${cut}${printable(row.id).slice(0, ID_LENGTH)}`;
  const open = [...row.through, ...row.down];
  const below = Array.from({ length: lanes }, (_, lane) => (open.includes(lane) ? '│ ' : '  ')).join('');
  return describeCommit(row, room - id.length - 1, colours).map(
    (words, index) => `${index === 0 ? drawn + colours.dim(id) : below + ' '.repeat(id.length)} ${words}`,
  );
}

function drawPanel({ title, lanes, rows }: Panel, width: number, colours: Colours): string[] {
  const indent = title === null ? '' : '  ';
  const lines = rows.flatMap((row) => drawRow(row, lanes, width - indent.length, colours));
  const body = (lines.length > 0 ? lines : ['(no commits)']).map((line) => (indent + line).trimEnd());
  return title === null ? body : [colours.bold(printable(title)), ...body];
}

function legend(rows: readonly Row[]): string[] {
  const commits = rows.filter((row) => row.type === 'commit');
  return [
    commits.some((row) => row.labels.some((label) => label.current)) && '* you are here',
    commits.some((row) => row.mark === 'new') && `${NODES.new} new commit`,
    commits.some((row) => row.mark === 'abandoned') && `${NODES.abandoned} abandoned commit`,
    rows.some((row) => row.cut) && '~ a parent not drawn',
  ].filter((entry) => entry !== false);
}

/** A graph as lines that are clear without colour. */
export function drawGraph(graph: Graph, options: TextOptions = {}): string[] {
  const width = Math.max(MIN_WIDTH, options.width ?? 80);
  const colours = picocolors.createColors(options.colour ?? false);
  const entries = legend(graph.panels.flatMap((panel) => panel.rows));
  const oneLine = entries.join('   ');
  const footer = [graph.note, ...(oneLine.length <= width ? [oneLine] : entries)];
  return [
    ...graph.panels.flatMap((panel) => drawPanel(panel, width, colours)),
    ...footer.flatMap((line) => (line ? colours.dim(shorten(printable(line), width)) : [])),
  ];
}
