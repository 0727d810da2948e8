import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { encodeBytes, newlineTerminated } from './bytes.js';
import { formatSignature, identityVariables, parseSignature } from './commits.js';
import type { ObjectId, RefName } from './names.js';
import { usesReftable } from './ref-files.js';
import { readReflog } from './reflog.js';
import type { Repository } from './repository.js';
import { WITHOUT_HOOKS } from './run-options.js';
import { readIfThere } from './small-files.js';
import { gitIsAtLeast } from './version.js';

const ROW = /^(\w+) (\w+) ([^\t\n]*)\t?(.*)$/gm;

const logFile = ({ location }: Repository, ref: RefName): string => `${location.commonDir}/logs/${ref}`;

/** A branch's whole log, as the rows of git's own log files: oldest first. Empty where it has none. */
export async function exportReflog(repository: Repository, ref: RefName): Promise<string> {
  if (!usesReftable(repository.location)) return readIfThere(logFile(repository, ref)) ?? '';
  const entries = (await readReflog(repository, ref)).reverse();
  const rows = entries.map(
    ({ id, committer, message }, i) =>
      `${entries[i - 1]?.id ?? repository.objects.nullId} ${id} ${formatSignature(committer)}\t${message}`,
  );
  return newlineTerminated(rows);
}

/** Inserts an exported reflog before the branch's current entries. Doing so twice changes nothing. */
export async function restoreReflog(repository: Repository, ref: RefName, log: string): Promise<void> {
  const [older, newer] = [await withoutLostCommits(repository, log), await exportReflog(repository, ref)];
  if (newer.includes(older.slice(older.indexOf(' ')))) return;
  if (usesReftable(repository.location)) return replaceInReftable(repository, ref, older + newer);
  // Git before 2.52 has no command that writes an entry without moving the branch.
  const file = logFile(repository, ref);
  const incoming = encodeBytes(`${repository.location.gitDir}/mulligan-reflog`);
  mkdirSync(encodeBytes(path.dirname(file)), { recursive: true });
  writeFileSync(incoming, encodeBytes(older + newer));
  renameSync(incoming, encodeBytes(file));
}

/** An entry whose commit has been collected since would be an error to `git fsck`. */
async function withoutLostCommits({ objects }: Repository, log: string): Promise<string> {
  const isThere = async (id = ''): Promise<boolean> =>
    id === objects.nullId || (await objects.info(id as ObjectId)) !== null;
  const rows = [...log.matchAll(ROW)].map(async ([row, from = '', to]) => {
    if (!(await isThere(to))) return '';
    return `${(await isThere(from)) ? row : objects.nullId + row.slice(from.length)}\n`;
  });
  return (await Promise.all(rows)).join('');
}

async function replaceInReftable(repository: Repository, ref: RefName, log: string): Promise<void> {
  if (!(await gitIsAtLeast(52))) return;
  await repository.run(['reflog', 'drop', ref], { accept: 'any' });
  for (const [, from = '', to = '', who = '', message = ''] of log.matchAll(ROW)) {
    const env = identityVariables('COMMITTER', parseSignature(who));
    await repository.run([...WITHOUT_HOOKS, 'reflog', 'write', '--', ref, from, to, message], { env });
  }
}
