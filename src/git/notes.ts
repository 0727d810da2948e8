import picomatch from 'picomatch';
import { decodeBytes, encodeBytes, newlineTerminated } from './bytes.js';
import { messageBytes, parseSignature, treeOf, writeCommit } from './commits.js';
import { Config } from './config.js';
import { NOTES, type ObjectId, type RefName } from './names.js';
import type { Objects } from './objects.js';
import { listRefs } from './refs.js';
import type { Repository } from './repository.js';
import { editTree, isFolder, MODE, readTree, type TreeEntry } from './trees.js';

type Combine = (present: string, copied: string) => string;

/** What notes.rewriteMode makes of a note that is copied to a commit which has one. */
const MODES: Record<string, Combine | undefined> = {
  overwrite: (_, copied) => copied,
  ignore: (present) => present,
  concatenate: (present, copied) => `${present.replace(/\n$/, '')}\n\n${copied}`,
  cat_sort_uniq: (present, copied) =>
    newlineTerminated([...new Set(`${present}\n${copied}`.split('\n'))].filter(Boolean).sort()),
};

/** The notes refs whose notes follow a commit that `command` rewrites. */
export async function notesToCarry(repository: Repository, command: string): Promise<Map<RefName, ObjectId>> {
  const config = await Config.read(repository);
  const globs = (process.env.GIT_NOTES_REWRITE_REF?.split(':') ?? config.all('notes.rewriteref')).filter(Boolean);
  if (globs.length === 0 || !config.flag(`notes.rewrite.${command}`, true)) return new Map();
  const { ids } = await listRefs(repository, [NOTES]);
  return new Map([...ids].filter(([ref]) => picomatch.isMatch(ref, globs, { bash: true, dot: true })));
}

/** The commit of a notes ref once each old commit's note is on the new one too. It moves no ref. */
export async function copyNotes(
  repository: Repository,
  tip: ObjectId,
  pairs: readonly (readonly [ObjectId, ObjectId])[],
): Promise<ObjectId> {
  const { objects } = repository;
  const mode = process.env.GIT_NOTES_REWRITE_MODE ?? (await Config.read(repository)).get('notes.rewritemode');
  const combine = MODES[mode?.toLowerCase() ?? 'concatenate'] ?? (MODES.concatenate as Combine);
  const root = await treeOf(repository, tip);
  const edits = new Map<string, TreeEntry>();
  const text = async ({ id }: TreeEntry): Promise<string> => decodeBytes(await objects.read(id));
  for (const [old, now] of pairs) {
    const copied = (await findNote(objects, root, old)).note;
    if (!copied) continue;
    const { path, note } = await findNote(objects, root, now);
    const present = edits.get(path) ?? note;
    if (present?.id === copied.id) continue;
    const id = present
      ? objects.write('blob', encodeBytes(combine(await text(present), await text(copied))))
      : copied.id;
    edits.set(path, { mode: MODE.file, id });
  }
  const tree = await editTree(objects, root, edits);
  if (tree === root) return tip;
  const who = parseSignature(await repository.text(['var', 'GIT_COMMITTER_IDENT']));
  const message = messageBytes('Notes copied to rewritten commits');
  return writeCommit(repository, { tree, parents: [tip], author: who, committer: who, message });
}

/** A note is named by its commit's id, of which git turns leading pairs of digits into folders as the tree grows. */
async function findNote(objects: Objects, tree: ObjectId, name: string): Promise<{ path: string; note?: TreeEntry }> {
  const entries = await readTree(objects, tree);
  const [note, folder] = [entries.get(name), entries.get(name.slice(0, 2))];
  if (note || !folder || !isFolder(folder)) return { path: name, note };
  const inner = await findNote(objects, folder.id, name.slice(2));
  return { ...inner, path: `${name.slice(0, 2)}/${inner.path}` };
}
