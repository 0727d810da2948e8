import { git, pathspecs } from '../text/shell.js';
import * as kind from './kinds.js';
import { always, defineRequest } from './spec.js';

/** The git commands that show uncommitted work, for someone whose checkout Mulligan cannot see. */
export function diffCommands({ area, files }: { area?: 'staged' | 'unstaged'; files?: kind.FileSelection }): string[] {
  const { paths = [], except = [] } = files ?? {};
  const limits =
    paths.length + except.length > 0 ? [...pathspecs(paths), ...except.map((name) => `:(exclude)${name}`)] : [];
  return [
    ...(area === 'staged' ? [] : [git('diff', ...limits)]),
    ...(area === 'unstaged' ? [] : [git('diff', '--staged', ...limits)]),
  ];
}

export const LOOKING = [
  defineRequest({
    name: 'status',
    summary: 'Show where things stand',
    details:
      'Shows the branch, the commits that it and its upstream each lack, and the uncommitted work. When hosted, it compares with the default branch.',
    example: 'status',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({
      branch: kind.name('The branch to report on, if not the current one'),
      target: kind.name('The branch or tag to compare it with'),
    }),
  }),
  defineRequest({
    name: 'log',
    summary: 'Show the history',
    details:
      'Draws the newest 15 commits of the branch, or as many as asked, up to 200. Filters by author, time, file or text look among the newest 5,000, and give a list; so does asking what is not pushed, or not pulled. For a pull request it lists its own commits, or after a squash the one that is left.',
    example: 'show the history',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({
      branch: kind.name('The branch or tag whose history to show, if not the current branch'),
      allBranches: kind.flag('Show every branch, remote-tracking ones too'),
      commits: kind.commits('Only these commits. `count` is how many to show'),
      target: kind.name('Only commits that this branch, tag or commit lacks'),
      incoming: kind.flag("Only commits that the remote's copy of the branch has and the branch lacks"),
      remote: kind.name("As `incoming`, from this remote and not the branch's upstream"),
      files: kind.files('Only commits that change these files'),
      search: kind.phrase(
        'Only commits with this in their message; if none has it, those that add or remove this text',
      ),
      pullRequest: kind.pullRequest("Only this pull request's commits"),
    }),
  }),
  defineRequest({
    name: 'diff',
    summary: 'Show the differences',
    details:
      'Shows uncommitted work, with staged and unstaged apart; when hosted, what the branch adds to the default one. It lists the files, then shows about 200 lines from up to 8 of them. Binary files and those over 1 MiB are only listed.',
    example: 'compare main and topic',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({
      branch: kind.name(
        'The branch to compare, if not the current one. Alone, it shows what that adds to the default branch',
      ),
      from: kind.point(
        'The older side. Without `to`, the newer is the branch, with its uncommitted work if it is checked out',
      ),
      to: kind.point('The newer side. It needs `from`'),
      upstream: kind.flag("Compare the branch, or `from`, with the remote's copy as last fetched"),
      remote: kind.name('As `upstream`, with the copy on this remote'),
      mergeBase: kind.flag('Start where the two sides parted, as `git diff A...B` does'),
      commits: kind.commits('Show the combined changes of these commits, which must follow one another'),
      pullRequest: kind.pullRequest('Show all that this pull request changes'),
      area: kind.oneOf(
        ['staged', 'unstaged'],
        'Only this part of the uncommitted work. With `from`, compare with the index or with the files on disk',
      ),
      untracked: kind.flag('With false, leave untracked files out of the uncommitted work'),
      files: kind.files('Only these files'),
    }),
    needsFor: ({ area }) => (area ? 'checkout' : undefined),
    withoutCheckout: diffCommands,
  }),
  defineRequest({
    name: 'show_commit',
    summary: 'Show a commit',
    details:
      'Shows the author, message and changes of the last commit, cut short as for `diff`. A merge is shown against its first parent. Of several commits, the newest 5 are shown without their patches.',
    example: 'show the last commit',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({
      commits: kind.commits('The commits to show'),
      branch: kind.name('The branch to look on, if not the current one'),
      files: kind.files('Only the changes to these files'),
      pullRequest: kind.pullRequest('Show the commits of this pull request, or pick `commits` among them'),
    }),
  }),
  defineRequest({
    name: 'blame',
    summary: 'Show who changed each line',
    details:
      'Shows one file and 60 lines at a time, grouped by the commit that last changed them. Line numbers count your uncommitted edits. `blame.ignoreRevsFile` is not used.',
    example: 'who wrote app.js?',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({
      files: kind.files('The file. Where several fit, it asks which'),
      firstLine: kind.number('The first line to show, counted from 1'),
      lastLine: kind.number('The last line to show'),
      branch: kind.name('The branch to look on, if not the current one'),
      at: kind.point('Show the file as it was at this commit'),
    }),
  }),
  defineRequest({
    name: 'list_branches',
    summary: 'List the branches',
    details:
      "Lists the 30 newest branches or tags, each with its last commit. Branches are the local ones, unless you ask for the remote's.",
    example: 'list the branches',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({
      tags: kind.flag('List tags instead of branches'),
      where: kind.oneOf(['local', 'remote', 'both'], 'Local branches, remote-tracking ones, or both'),
      remote: kind.name("Of the remote-tracking branches, only this remote's"),
      merged: kind.flag('Only those that are merged, or with false, only those that are not'),
      target: kind.name('What `merged` is judged against, if not the current branch'),
      commit: kind.point('Only those that hold this commit'),
      mine: kind.flag('Only my local branches, and those whose last commit is mine'),
    }),
  }),
  defineRequest({
    name: 'reflog',
    summary: 'Show what happened here',
    details:
      "Shows git's reflog and Mulligan's journal in plain words, with points to go back to. When hosted, it shows [the remote's history](recorder.md).",
    example: 'show the reflog',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({
      branch: kind.name('Only what happened to this branch'),
      byBot: kind.flag('Only what Mulligan did'),
      count: kind.number('How many entries to show, if not 10'),
      since: kind.time('Only what happened after this time'),
      until: kind.time('Only what happened before this time'),
    }),
    needsFor: ({ byBot }) => (byBot ? 'nothing' : undefined),
  }),
  defineRequest({
    name: 'bisect',
    summary: 'Find the commit that broke something',
    details:
      'Halves the history: you answer Good, Bad or Skip, and see the steps left. In a terminal, [`mulligan bisect --good REV -- COMMAND`](terminal.md#bisect-by-a-test) runs a test instead. Chat never runs a command.',
    example: 'find the commit that broke it',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({
      step: kind.oneOf(
        ['start', 'good', 'bad', 'skip', 'stop'],
        'Start a search (the default), give a verdict, or stop',
      ),
      good: kind.point('To start: a commit where it worked'),
      bad: kind.point("To start: a commit where it is broken, if not the branch's last"),
      branch: kind.name('To start: the branch to search, if not the current one'),
      commit: kind.point('The commit that a verdict is about, if not the one being tried'),
    }),
  }),
] as const;
