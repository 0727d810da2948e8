import { messageBytes } from '../../git/commits.js';
import { abbreviated, shortName, tagRef } from '../../git/names.js';
import { requireFreeRef } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import { Question } from '../../resolvers/questions.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { Handler } from '../recipe.js';
import { pushTags } from '../remote/push-tags.js';
import { signatureFor } from '../shared/identity.js';
import { scopeOf } from './scope.js';
import { startingPoint } from './starting-point.js';

export const createTag: Handler<'create_tag'> = async (context, args, copy) => {
  const { draft, report } = context;
  const scope = scopeOf(draft, args);
  const commit = await startingPoint(context, args);
  if (!args.newName) throw new Question('What should the tag be called?', [], { asks: 'newName' });
  const ref = requireFreeRef(context, tagRef(args.newName));
  const name = shortName(ref);
  // Only a checkout has the user's signing key.
  const signs = copy !== null && configSignsTag(draft, args.message);
  const message = args.message ?? (signs ? name : undefined);
  if (message !== args.message) report.note('Your config signs tags. That takes a message, so I use its name.');
  if (message) {
    const tagger = await signatureFor(context, 'committer');
    draft.setRef(
      ref,
      await draft.makeTag({ name, commit: commit.id, message: messageBytes(message), tagger }, { signs }),
    );
  } else draft.setRef(ref, commit.id);

  // HEAD is not named by its id, because a commit of an earlier step gets another id when the commands are run.
  const point = copy && commit.id === draft.headCommit ? [] : [abbreviated(commit.id)];
  const tag = git('tag', ...(message ? [signs ? '-s' : '-a', '-m', message] : []), name, ...point);
  const summary = `tag ${describeCommit(commit)} as ${name}${args.message ? ', with your message' : ''}`;
  if (scope.ownIsRemote) return { summary, commands: [git('fetch', 'origin'), tag, git('push', 'origin', ref)] };
  if (scope.remote) {
    const pushed = await pushTags(context, [ref], args);
    return { summary: `${summary}, and ${pushed.summary}`, commands: [tag, ...(pushed.commands ?? [])] };
  }
  const canPush = draft.remotes.names.length > 0 && !args.where;
  return { summary, commands: [tag], offers: canPush ? [{ label: 'Also push the tag', with: { where: 'both' } }] : [] };
};

const configSignsTag = ({ config }: Draft, message: string | undefined): boolean =>
  config.flag('tag.gpgsign') || (message !== undefined && config.flag('tag.forcesignannotated'));
