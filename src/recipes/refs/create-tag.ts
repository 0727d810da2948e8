import { messageBytes } from '../../git/commits.js';
import { abbreviated, type ObjectId, shortName, tagRef } from '../../git/names.js';
import type { TagFields } from '../../git/tags.js';
import { freeRef } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { git } from '../../text/shell.js';
import type { Recipe } from '../recipe.js';
import { pushTags } from '../remote/push-tags.js';
import { signatureFor } from '../shared/identity.js';
import { placesOf } from './places.js';
import { startingPoint } from './starting-point.js';

export const createTag: Recipe = {
  async plan(context) {
    const { intent, draft } = context;
    const pushes = placesOf(context).remote;
    const commit = await startingPoint(context);
    if (!intent.newName) throw new Question('What should the tag be called?', [], { asks: 'newName' });
    const ref = freeRef(context, tagRef(intent.newName));
    const name = shortName(ref);
    const signs = isSigned(context);
    const message = intent.message ?? (signs ? name : undefined);
    if (message !== intent.message)
      context.report.note('Your config signs tags. That takes a message, so I use its name.');
    draft.setRef(
      ref,
      message ? await annotation(context, { name, commit: commit.id, message: messageBytes(message) }) : commit.id,
    );

    // A commit that an earlier step makes gets another id when the commands make it.
    const point = !draft.hosted && commit.id === draft.headCommit ? [] : [abbreviated(commit.id)];
    const tag = git('tag', ...(message ? [signs ? '-s' : '-a', '-m', message] : []), name, ...point);
    const summary = `tag ${describeCommit(commit)} as ${name}${intent.message ? ', with your message' : ''}`;
    if (draft.hosted) return { summary, commands: [git('fetch', 'origin'), tag, git('push', 'origin', ref)] };
    if (pushes) {
      const pushed = await pushTags(context, [ref]);
      return { summary: `${summary}, and ${pushed.summary}`, commands: [tag, ...(pushed.commands ?? [])] };
    }
    const canPush = draft.remotes.names.length > 0 && !intent.where;
    return {
      summary,
      commands: [tag],
      offers: canPush ? [{ label: 'Also push the tag', instead: [{ ...intent, where: 'both' }] }] : [],
    };
  },
};

function isSigned({ draft, intent }: Context): boolean {
  const { config, hosted } = draft;
  return !hosted && (config.flag('tag.gpgsign') || (Boolean(intent.message) && config.flag('tag.forcesignannotated')));
}

async function annotation(context: Context, fields: Omit<TagFields, 'tagger'>): Promise<ObjectId> {
  const tagger = await signatureFor(context, 'committer');
  return context.draft.makeTag({ ...fields, tagger }, { signs: isSigned(context) });
}
