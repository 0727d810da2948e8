import { parseSignature, type Signature } from './commits.js';
import type { ObjectId, RefName } from './names.js';
import { hasNoLog } from './ref-files.js';
import type { Repository } from './repository.js';

export interface ReflogEntry {
  /** Where the ref went. */
  id: ObjectId;
  /** Seconds since 1970. */
  time: number;
  message: string;
  /** Who moved it, and when. */
  committer: Signature;
}

/** Newest first. Empty where the ref does not exist or keeps no log. */
export async function readReflog(
  repository: Repository,
  ref: RefName | 'HEAD',
  limit?: number,
): Promise<ReflogEntry[]> {
  if (ref === 'refs/stash' && hasNoLog(repository.location, ref)) return [];
  const format = ['-z', '--no-show-signature', '--encoding=UTF-8', '--date=raw', '--format=%H %gD%n%gn <%ge>%n%gs'];
  const count = limit === undefined ? [] : [`--max-count=${limit}`];
  const rows = await repository.records(['log', '--walk-reflogs', ...format, ...count, ref, '--'], { accept: [128] });
  return rows.map((row) => {
    const [, id, date, who, message = ''] = /^(\w+) \S*@\{(.*?)\}\n(.*?)\n(.*)$/s.exec(row) ?? [];
    const committer = parseSignature(`${who} ${date}`);
    return { id: id as ObjectId, time: committer.time, message, committer };
  });
}
