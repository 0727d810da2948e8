import type { Args } from '../../../specs/specs.js';
import { Refusal } from '../../../text/problem.js';

/** The arguments of `recover`, with `name` for the branch or tag. */
export type Wanted = Omit<Args<'recover'>, 'branch' | 'tag'> & { name?: string };

/** Refuses arguments that contradict each other, and fills in `lost` where another one implies it. */
export function checkWanted({ branch, tag, ...args }: Args<'recover'>): Wanted {
  const { commit, files, since, until } = args;
  const lost = args.lost ?? (tag ? 'tag' : files?.except && 'changes');
  if (lost === 'tag' ? branch : tag)
    throw new Refusal('That asks for a tag and for something else.', 'Recover one thing at a time.');
  if (files?.except && (lost !== 'changes' || commit))
    throw new Refusal(
      'Only uncommitted changes can come back without some of their files.',
      'Ask again without the exceptions.',
    );
  if (commit && commit.by !== 'revision' && commit.by !== 'search')
    throw new Refusal(
      'A lost commit is on no branch, so I cannot find it by its place.',
      'Give its id or words of its message, or ask for your lost commits.',
    );
  if (commit?.by === 'revision' && (since || until))
    throw new Refusal(`${commit.text} names one commit, so it cannot go with a time.`, 'Give one or the other.');
  return { ...args, lost, name: tag ?? branch };
}
