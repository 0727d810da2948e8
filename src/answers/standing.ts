import { aheadBehind } from '../git/history.js';
import type { ObjectId } from '../git/names.js';
import type { Repository } from '../git/repository.js';
import { counted } from '../text/phrases.js';

/** "2 commits ahead of main", "level with origin/main". */
export async function describeAheadBehind(
  repository: Repository,
  tip: ObjectId,
  other: ObjectId,
  otherName: string,
): Promise<string> {
  const { ahead, behind } = await aheadBehind(repository, tip, other);
  if (ahead > 0 && behind > 0) return `${counted(ahead, 'commit')} ahead of and ${behind} behind ${otherName}`;
  if (ahead > 0) return `${counted(ahead, 'commit')} ahead of ${otherName}`;
  return behind > 0 ? `${counted(behind, 'commit')} behind ${otherName}` : `level with ${otherName}`;
}
