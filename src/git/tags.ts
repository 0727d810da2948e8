import { decodeBytes, encodeBytes } from './bytes.js';
import { formatSignature, parseSignature, type Signature } from './commits.js';
import type { ObjectId } from './names.js';
import type { Repository } from './repository.js';

export interface TagFields {
  name: string;
  commit: ObjectId;
  tagger: Signature;
  message: Buffer;
}

export function writeTag(repository: Repository, { name, commit, tagger, message }: TagFields): ObjectId {
  const headers = `object ${commit}\ntype commit\ntag ${name}\ntagger ${formatSignature(tagger)}\n\n`;
  return repository.objects.write('tag', Buffer.concat([encodeBytes(headers), message]));
}

/** Parses a tag object. Only for one that `writeTag` wrote, as it relies on the order of the headers. */
export async function readTag(repository: Repository, id: ObjectId): Promise<TagFields> {
  const raw = await repository.objects.read(id);
  const end = raw.indexOf('\n\n');
  const [commit, , name = '', tagger = ''] = decodeBytes(raw.subarray(0, end))
    .split('\n')
    .map((header) => header.slice(header.indexOf(' ') + 1));
  return { name, commit: commit as ObjectId, tagger: parseSignature(tagger), message: raw.subarray(end + 2) };
}
