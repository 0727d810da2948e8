import { isTag, shortName, TAGS } from '../../git/names.js';
import { Question } from '../../resolvers/questions.js';
import type { Handler } from '../recipe.js';
import { deleteRefs, findRefs, type RefKind } from './deletion.js';

const TAG: RefKind = { noun: 'tag', plural: 'tags', prefix: TAGS, deleteFlag: '-d' };
const MOST_OPTIONS = 8;

export const deleteTag: Handler<'delete_tag'> = async (context, args) => {
  const { draft, report } = context;
  if (!args.tags) {
    const tags = [...draft.refs.keys()].filter(isTag).slice(-MOST_OPTIONS).map(shortName);
    throw new Question(
      'Which tag should I delete? Say it as in "delete the tag v1.0".',
      tags.map((tag) => ({ label: `Delete the tag ${tag}`, with: { tags: { names: [tag] } } })),
    );
  }
  const found = await findRefs(context, TAG, args.tags, args);
  const outcome = await deleteRefs(context, TAG, found);
  if (found.some(({ isLocal }) => !isLocal)) {
    report.note('Anyone who has fetched a tag keeps their copy, and could push it again.');
    return outcome;
  }
  if (args.where || draft.remotes.names.length === 0) return outcome;
  report.note('If a tag was pushed, the remote keeps it, and `git fetch` brings it back.');
  return { ...outcome, offers: [{ label: 'Delete on the remote too', with: { where: 'both' } }] };
};
