import { Config } from '../git/config.js';
import { readIndex } from '../git/index-file.js';
import { NOTES } from '../git/names.js';
import { readReflog } from '../git/reflog.js';
import { listRefs, readHead } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import { type StashEntry, type State, splitConfigKey } from '../plan/state.js';
import { Disk } from './disk.js';
import { readGitFiles } from './git-files.js';

export async function readStashes(repository: Repository): Promise<StashEntry[]> {
  return (await readReflog(repository, 'refs/stash')).map(({ id, message, committer }) => ({ id, message, committer }));
}

/** The current values of the slots in `shape`. Remote refs, pull requests and reflogs are copied from it unread. */
export async function readState(repository: Repository, shape: State): Promise<State> {
  const [refs, head, index, stashes, config] = await Promise.all([
    shape.refs.size > 0 ? listRefs(repository) : null,
    shape.head.size > 0 ? readHead(repository) : null,
    readIndex(repository, [...shape.index.keys()]),
    shape.stashes.size > 0 ? readStashes(repository) : null,
    shape.config.size > 0 ? Config.read(repository) : null,
  ]);
  const notes = shape.notes.size > 0 ? await listRefs(repository, [NOTES]) : null;
  const { root, commonDir } = repository.location;
  return {
    refs: new Map([...shape.refs.keys()].map((name) => [name, refs?.ids.get(name) ?? null])),
    remoteRefs: shape.remoteRefs,
    pullRequests: shape.pullRequests,
    head: new Map(head ? [['HEAD', head]] : []),
    index,
    files: new Disk(root, repository.objects).readAll(shape.files.keys()),
    stashes: new Map(stashes ? [['stash', stashes]] : []),
    config: new Map(
      [...shape.config.keys()].map((key) => {
        const { scope, name } = splitConfigKey(key);
        return [key, config?.all(name, scope) ?? []];
      }),
    ),
    gitFiles: await readGitFiles(repository, [...shape.gitFiles.keys()]),
    rerere: new Disk(commonDir, repository.objects).readAll(shape.rerere.keys()),
    notes: new Map([...shape.notes.keys()].map((name) => [name, notes?.ids.get(name) ?? null])),
    reflogs: shape.reflogs,
  };
}
