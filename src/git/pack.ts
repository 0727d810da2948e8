import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import type { GitObject, ObjectType } from './object-reader.js';

export type HashName = 'sha1' | 'sha256';

const TYPE_CODES: Record<ObjectType, number> = { commit: 1, tree: 2, blob: 3, tag: 4 };

/** A pack without deltas (gitformat-pack), which hands git any number of objects in one call. */
export function buildPack(objects: readonly GitObject[], hash: HashName): Buffer {
  const header = Buffer.alloc(12, 'PACK');
  header.writeUInt32BE(2, 4);
  header.writeUInt32BE(objects.length, 8);
  const entries = objects.flatMap((object) => [entryHeader(object), deflate(object.content)]);
  const body = Buffer.concat([header, ...entries]);
  return Buffer.concat([body, createHash(hash).update(body).digest()]);
}

/** zlib allocates an output chunk and tables for each call, so small objects get small ones to save memory. */
function deflate(content: Buffer): Buffer {
  const small = content.length < 4096 && { chunkSize: content.length + 64, windowBits: 10, memLevel: 2 };
  return deflateSync(content, { level: 1, ...small });
}

function entryHeader({ type, size }: GitObject): Buffer {
  const bytes = [(TYPE_CODES[type] << 4) | (size % 16)];
  for (let rest = Math.floor(size / 16); rest > 0; rest = Math.floor(rest / 128)) bytes.push(rest % 128);
  return Buffer.from(bytes.map((byte, i) => (i < bytes.length - 1 ? byte | 0x80 : byte)));
}
