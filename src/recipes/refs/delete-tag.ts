import { isTag, shortName, TAGS } from '../../git/names.js';
import { Question } from '../../resolvers/questions.js';
import type { Recipe } from '../recipe.js';
import { deleteCopies, findCopies, type Kind } from './deletion.js';

const TAG: Kind = { noun: 'tag', plural: 'tags', prefix: TAGS, deleteFlag: '-d' };
const MOST_OPTIONS = 8;

export const deleteTag: Recipe = {
  async plan(context) {
    const { intent, draft } = context;
    const names = intent.names ?? (intent.all || intent.except ? ['*'] : undefined);
    if (!names) {
      const tags = [...draft.refs.keys()].filter(isTag).slice(-MOST_OPTIONS).map(shortName);
      throw new Question(
        'Which tag should I delete? Say it as in "delete the tag v1.0".',
        tags.map((tag) => ({ label: `Delete the tag ${tag}`, instead: [{ ...intent, names: [tag] }] })),
      );
    }
    const copies = await findCopies(context, TAG, names);
    const outcome = await deleteCopies(context, TAG, copies);
    if (draft.hosted || copies.some(({ remote }) => remote)) {
      context.report.note('Anyone who has fetched a tag keeps their copy, and could push it again.');
      return outcome;
    }
    if (intent.where || draft.remotes.names.length === 0) return outcome;
    context.report.note('If a tag was pushed, the remote keeps it, and `git fetch` brings it back.');
    return { ...outcome, offers: [{ label: 'Delete on the remote too', instead: [{ ...intent, where: 'both' }] }] };
  },
};
