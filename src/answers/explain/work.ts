import type { Status } from '../../git/status.js';
import type { Topic } from '../../language/intent.js';
import { counted, joined } from '../../text/phrases.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { filesOf } from '../changes/patch.js';
import type { Example } from './example.js';

const atHome = (command: string): string =>
  `I see only what is pushed, and this is on your computer. Run \`${command}\` in your checkout to see it.`;

const files = (paths: string[], state: string): string =>
  paths.length > 0 ? `${counted(paths.length, 'file')} ${state}: ${joined(paths)}` : `no files ${state}`;

function fromStatus(example: (status: Status) => string): Example {
  return async ({ draft }) =>
    draft.workingCopy ? example(await statusOf(draft, draft.workingCopy)) : atHome('git status');
}

export const WORK_EXAMPLES = {
  staging_area: fromStatus(
    ({ staged, unstaged }) =>
      `you have ${files([...staged.keys()], 'staged')}\nYou have ${files([...unstaged.keys()], 'changed but not staged')}`,
  ),
  adding_twice: fromStatus(({ staged, unstaged }) => {
    const both = [...staged.keys()].filter((path) => unstaged.has(path));
    return `you have ${files(both, 'staged and then changed again')}`;
  }),
  conflict: fromStatus(({ conflicted }) => `you have ${files([...conflicted], 'in conflict')}`),
  stash: async ({ draft }) => {
    if (!draft.workingCopy) return atHome('git stash list');
    const stashes = await draft.workingCopy.stashes();
    return stashes[0]
      ? `you have ${counted(stashes.length, 'stash', 'stashes')}. The newest is "${stashes[0].message}"`
      : 'you have no stashes.';
  },
  gitignore: async ({ draft, repository }, line) => {
    if (draft.hosted) {
      const lists = (await filesOf(repository, line.tip)).filter((path) => /(^|\/)\.gitignore$/.test(path));
      return `${line.name} has ${files(lists, 'of ignore rules')}`;
    }
    const ignored = await repository.records([
      'ls-files',
      '-z',
      '--others',
      '--ignored',
      '--exclude-standard',
      '--directory',
    ]);
    return ignored.length > 0 ? `git is ignoring ${joined(ignored, 6)}` : 'nothing is being ignored.';
  },
} satisfies Partial<Record<Topic, Example>>;
