// Tells git's output from the words around it. It only marks: the model decides what is the wish.
import type { Stretch, Token } from './token.js';

const OUTPUT = new RegExp(
  `^(?:${[
    String.raw`(?:error|fatal|hint|warning|remote|CONFLICT[^:]*|Author|Date|Merge):\s`,
    String.raw`\s*(?:modified|deleted|new file|renamed|both \w+|deleted by \w+):\s`,
    String.raw`(?:\s+|\* |[ MADRU?]{1,2} )[^\s,]+$`,
    String.raw`[*|/\\ ]*(?:commit )?[\da-f]{7,40}(?:\.{2,3}[\da-f]+)?(?:\s|$)`,
    String.raw`\s*[!*+-] \[|\[[^\]]+ [\da-f]{7}\]|stash@\{\d+\}:|\s*\S+ +\| +(?:\d|Bin)|\s*\d+ files? changed|\s*\(use `,
    String.raw`(?:\S*[$%>] )git |diff --git|@@ |\+\+\+ |--- |[<=>]{7}|(?:To|From) \S+$|\s*(?:create|delete) mode `,
    'On branch |Your branch (?:is (?:ahead of|behind|up to date with)|and) .*origin|and have \\d+ and',
    'Changes (?:to be|not staged)|Untracked files:|Unmerged paths:|You have unmerged|You are (?:currently|in .detached)',
    'no changes added|nothing (?:to commit|added)|HEAD (?:is now|detached) at|Auto-merging |Automatic merge |Aborting$',
    'Please (?:commit your|move or|specify|enter)|Switched to |Deleted (?:branch|tag) .*\\(was|Dropped \\S*stash|Saved working',
    'Successfully rebased|Merge made by|Fast-forward$|Updating [\\da-f]{7}|Already up to date|Everything up-to-date',
    '(?:Enumerating|Counting|Compressing|Writing) objects|Total \\d|Delta compression|If you are sure you',
  ].join('|')})`,
);
/** Lines that are the same in every paste. */
const ADVICE = /^\s*(?:hint:|\(use |(?:Enumerating|Counting|Compressing|Writing) objects|Total \d|Delta compression)/;

const TYPED = /^\S*[$%>] git /;

const FIRST_LINES_KEPT = 9;
const LAST_LINES_KEPT = 5;

export const isGitOutput = (line: string): boolean => OUTPUT.test(line);

export interface Line extends Stretch {
  pasted?: Token['pasted'];
  row?: Token['row'];
}

/** The lines worth reading. Git's advice is left out, and so is the middle of a long paste. */
export function linesToRead(text: string): Line[] {
  const all = [...text.matchAll(/.*\S.*/g)].map(({ 0: line, index }) => ({
    line,
    start: index,
    end: index + line.length,
  }));
  // The wish may follow the last line of advice without a break.
  const lines = all.filter(({ line }, i) => i === all.length - 1 || !ADVICE.test(line));
  const output: typeof lines = [];
  for (const [i, each] of lines.entries()) {
    // Git lists tags and paths with nothing around them. As the last line, a lone word is the wish.
    const isListed =
      i > 0 && output.at(-1) === lines[i - 1] && (i < lines.length - 1 ? /^\S+$/ : /^\S+[./]\w+$/).test(each.line);
    if (isListed || isGitOutput(each.line)) output.push(each);
  }
  const rows = output.filter(({ line }) => !TYPED.test(line));
  const leftOut = new Set(output.slice(FIRST_LINES_KEPT, -LAST_LINES_KEPT));
  const pasted = leftOut.size > 0 ? 'shortened' : 'whole';
  return lines
    .filter((line) => !leftOut.has(line))
    .map((line) => ({
      start: line.start,
      end: line.end,
      pasted: output.includes(line) ? pasted : undefined,
      row: rows.includes(line) ? { above: rows.indexOf(line), below: rows.length - 1 - rows.indexOf(line) } : undefined,
    }));
}
