import { encodeBytes } from './bytes.js';
import { formatSignature, type Signature } from './commits.js';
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
