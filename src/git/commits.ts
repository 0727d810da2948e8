import { TextDecoder } from 'node:util';
import { LIMITS } from '../limits.js';
import { shortened } from '../text/phrases.js';
import { decodeBytes, encodeBytes, hasRawBytes } from './bytes.js';
import type { ObjectId } from './names.js';
import type { Environment } from './process.js';
import type { Repository } from './repository.js';
import { diffTrees, type TreeChange } from './trees.js';

export interface Signature {
  name: string;
  email: string;
  /** Seconds since 1970. */
  time: number;
  zone: string;
}

export interface CommitFields {
  tree: ObjectId;
  parents: readonly ObjectId[];
  author: Signature;
  committer: Signature;
  /** Bytes, in `encoding` where that is set. */
  message: Buffer;
  encoding?: string;
}

export interface Commit extends CommitFields {
  id: ObjectId;
  /** Cut short where it is too long to show. */
  subject: string;
  signed: boolean;
}

const parsed = new WeakMap<Buffer, Commit>();
const UTF8 = new TextDecoder();

export async function readCommit(repository: Repository, id: ObjectId): Promise<Commit> {
  const raw = await repository.objects.read(id);
  const commit = parsed.get(raw) ?? parseCommit(id, raw);
  parsed.set(raw, commit);
  return repository.shallow.has(id) ? { ...commit, parents: [] } : commit;
}

function parseCommit(id: ObjectId, raw: Buffer): Commit {
  const blankLine = raw.indexOf('\n\n');
  const headers = decodeBytes(blankLine < 0 ? raw : raw.subarray(0, blankLine)).split('\n');
  const values = (key: string): string[] =>
    headers.filter((line) => line.startsWith(`${key} `)).map((line) => line.slice(key.length + 1));
  const message = raw.subarray(blankLine < 0 ? raw.length : blankLine + 2);
  const [encoding] = values('encoding');
  const [firstParagraph = ''] = messageText({ message, encoding })
    .trim()
    .split(/\r?\n\s*\n/, 1);
  return {
    id,
    tree: values('tree')[0] as ObjectId,
    parents: values('parent') as ObjectId[],
    author: parseSignature(values('author')[0] ?? '', encoding),
    committer: parseSignature(values('committer')[0] ?? '', encoding),
    message,
    encoding,
    subject: shortened(firstParagraph, LIMITS.charactersInReplyLine).replace(/\s*\n/g, ' '),
    signed: headers.some((line) => line.startsWith('gpgsig')),
  };
}

export function readCommits(repository: Repository, ids: readonly ObjectId[]): Promise<Commit[]> {
  return Promise.all(ids.map((id) => readCommit(repository, id)));
}

/** The empty tree stands for "no commit yet". */
export async function treeOf(repository: Repository, commit: ObjectId | null | undefined): Promise<ObjectId> {
  return commit ? (await readCommit(repository, commit)).tree : repository.objects.emptyTree;
}

export async function changesBetween(
  repository: Repository,
  from: ObjectId | null | undefined,
  to: ObjectId | null,
): Promise<TreeChange[]> {
  return diffTrees(repository.objects, await treeOf(repository, from), await treeOf(repository, to));
}

/** Converts a legacy-encoded message to UTF-8 if a name is not ASCII: one encoding covers both, and names are UTF-8. */
export function inOneEncoding(fields: CommitFields): CommitFields {
  const isAscii = !/\P{ASCII}/u.test(formatSignature(fields.author) + formatSignature(fields.committer));
  const decoder = isAscii ? undefined : legacyDecoder(fields.encoding);
  return decoder ? { ...fields, message: Buffer.from(decoder.decode(fields.message)), encoding: undefined } : fields;
}

export function writeCommit(repository: Repository, given: CommitFields): ObjectId {
  const fields = inOneEncoding(given);
  // Git can read the empty tree without having it, but fsck calls a commit broken whose tree is not stored.
  if (fields.tree === repository.objects.emptyTree) repository.objects.write('tree', Buffer.alloc(0));
  const headers = [
    `tree ${fields.tree}`,
    ...fields.parents.map((parent) => `parent ${parent}`),
    `author ${formatSignature(fields.author)}`,
    `committer ${formatSignature(fields.committer)}`,
    ...(fields.encoding ? [`encoding ${fields.encoding}`] : []),
  ];
  return repository.objects.write('commit', Buffer.concat([encodeBytes(`${headers.join('\n')}\n\n`), fields.message]));
}

export function messageText({ message, encoding }: Pick<CommitFields, 'message' | 'encoding'>): string {
  // An encoding that Node does not know still shows its ASCII.
  return (legacyDecoder(encoding) ?? UTF8).decode(message);
}

function legacyDecoder(encoding: string | undefined): TextDecoder | undefined {
  try {
    return encoding ? new TextDecoder(encoding) : undefined;
  } catch {
    return undefined;
  }
}

export const messageBytes = (text: string): Buffer => Buffer.from(`${text.replaceAll('\0', '').trim()}\n`);

/** A name that is not UTF-8 is read in `encoding`. */
export function parseSignature(raw: string, encoding?: string): Signature {
  const line = (hasRawBytes(raw) && legacyDecoder(encoding)?.decode(encodeBytes(raw))) || raw;
  const [, name = '', email = '', time = '0', zone = '+0000'] =
    /^(.*?) ?<(.*?)>(?: +(-?\d+) +(\S+))?/s.exec(line) ?? [];
  return { name, email, time: Number(time), zone };
}

export function formatSignature({ name, email, time, zone }: Signature): string {
  const plain = (text: string): string => text.replace(/[<>\n\0]/g, '');
  return `${plain(name)} <${plain(email)}> ${time} ${zone}`;
}

export function signatureNow(name: string, email: string): Signature {
  const now = new Date();
  const east = -now.getTimezoneOffset();
  const digits = String(Math.floor(Math.abs(east) / 60) * 100 + (Math.abs(east) % 60)).padStart(4, '0');
  return { name, email, time: Math.floor(now.getTime() / 1000), zone: `${east < 0 ? '-' : '+'}${digits}` };
}

/** The variables that have git use this signature. */
export function identityVariables(role: 'AUTHOR' | 'COMMITTER', { name, email, time, zone }: Signature): Environment {
  // Git itself takes bytes that are not UTF-8 for Latin-1.
  const readable = hasRawBytes(name) ? encodeBytes(name).toString('latin1') : name;
  return { [`GIT_${role}_NAME`]: readable, [`GIT_${role}_EMAIL`]: email, [`GIT_${role}_DATE`]: `@${time} ${zone}` };
}
