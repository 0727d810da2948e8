import type { Status } from '../../git/status.js';
import type { Report } from '../../resolvers/context.js';
import type { Topic } from '../../specs/topics.js';
import { counted, joined } from '../../text/phrases.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { filesOf } from '../changes/file-filter.js';
import { mentionPaths } from '../mentions.js';
import type { Example } from './example.js';

const MOST_PATHS = 6;

const runYourself = (command: string): string =>
  `I see only what is pushed, and this is on your computer. Run \`${command}\` in your checkout to see it.`;

function files(report: Report, paths: string[], state: string): string {
  mentionPaths(report, paths.slice(0, MOST_PATHS));
  return paths.length > 0 ? `${counted(paths.length, 'file')} ${state}: ${joined(paths)}` : `no files ${state}`;
}

function fromStatus(example: (status: Status, report: Report) => string): Example {
  return async ({ draft, report }) =>
    draft.workingCopy ? example(await statusOf(draft, draft.workingCopy), report) : runYourself('git status');
}

export const UNCOMMITTED_EXAMPLES = {
  staging_area: fromStatus(
    ({ staged, unstaged }, report) =>
      `you have ${files(report, [...staged.keys()], 'staged')}\nYou have ${files(report, [...unstaged.keys()], 'changed but not staged')}`,
  ),
  adding_twice: fromStatus(({ staged, unstaged }, report) => {
    const both = [...staged.keys()].filter((path) => unstaged.has(path));
    return `you have ${files(report, both, 'staged and then changed again')}`;
  }),
  conflict: fromStatus(({ conflicted }, report) => `you have ${files(report, [...conflicted], 'in conflict')}`),
  stash: async ({ draft }) => {
    if (!draft.workingCopy) return runYourself('git stash list');
    const stashes = await draft.workingCopy.stashes();
    return stashes[0]
      ? `you have ${counted(stashes.length, 'stash', 'stashes')}. The newest is "${stashes[0].message}"`
      : 'you have no stashes.';
  },
  gitignore: async ({ draft, repository, report }, branch) => {
    if (!draft.workingCopy) {
      const lists = (await filesOf(repository, branch.tip)).filter((path) => /(^|\/)\.gitignore$/.test(path));
      return `${branch.name} has ${files(report, lists, 'of ignore rules')}`;
    }
    const ignored = await repository.records([
      'ls-files',
      '-z',
      '--others',
      '--ignored',
      '--exclude-standard',
      '--directory',
    ]);
    mentionPaths(report, ignored.slice(0, MOST_PATHS));
    return ignored.length > 0 ? `git is ignoring ${joined(ignored, MOST_PATHS)}` : 'nothing is being ignored.';
  },
} satisfies Partial<Record<Topic, Example>>;
