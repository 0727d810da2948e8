import path from 'node:path';
import { changesBetween } from '../../git/commits.js';
import type { IndexEntry } from '../../git/index-file.js';
import { abbreviated, isBranch, isTag, looksLikeOption, type RepoPath, shortName } from '../../git/names.js';
import { withSlashes } from '../../git/native-paths.js';
import { isOnBranch } from '../../git/refs.js';
import { type RefMove, refMoves } from '../../plan/plan.js';
import { stashEdits } from '../../plan/stash-edits.js';
import { type Change, changesIn, splitConfigKey, type Transition } from '../../plan/state.js';
import { fileFolderSwaps } from '../../resolvers/ties.js';
import { command, git, pathspecs, quoted } from '../../text/shell.js';
import { idIn, isRootRef } from '../../workspace/git-files.js';
import type { Draft } from '../../workspace/view/draft.js';
import { pushCommand } from '../remote/push-rules.js';
import { plainCheckoutPaths } from './plain-checkout.js';

/** Shell lines for any transition, naming objects by id. They work wherever those objects are. */
export async function exactCommands(draft: Draft, transition: Transition): Promise<string[]> {
  const moves = refMoves(transition, draft.hosted);
  const local = moves.filter(({ remote, name }) => !remote && name !== draft.head);
  const stashes = changesIn(transition, 'stashes').map(stashCommands);
  const isLeft = ({ name }: RefMove): boolean => name === draft.originalHead;
  return [
    ...[...new Set(moves.flatMap(({ remote }) => remote ?? []))].flatMap((remote) =>
      pushCommands(
        draft,
        remote,
        moves.filter((move) => move.remote === remote),
      ),
    ),
    // Deleting a branch takes its settings along, and unsetting them afterwards would fail.
    ...changesIn(transition, 'config').flatMap(configCommands),
    ...local.filter((move) => !isLeft(move)).map(refCommand),
    // Wherever the commands stop, stashed work is on the list or in the files.
    ...stashes.flatMap(({ store }) => store),
    ...(await checkoutCommands(draft, transition)),
    ...local.filter(isLeft).map(refCommand),
    ...stashes.flatMap(({ drop }) => drop),
    ...(await pauseCommands(draft, changesIn(transition, 'gitFiles'))),
  ];
}

function configCommands({ key, from, to }: Change<'config'>): string[] {
  const { scope, name } = splitConfigKey(key);
  return [
    ...(from.length > 0 ? [git('config', `--${scope}`, '--unset-all', name)] : []),
    ...to.map((value) => git('config', `--${scope}`, '--add', name, value)),
  ];
}

function pushCommands(draft: Draft, remote: string, moves: readonly RefMove[]): string[] {
  const isShared = (ref: string): boolean =>
    moves.some(({ name }) => name !== ref && shortName(name) === shortName(ref));
  const leases = moves.flatMap(({ name, from }) =>
    from ? `--force-with-lease=${isShared(name) ? name : shortName(name)}:${abbreviated(from)}` : [],
  );
  const refspecs = moves.map(({ name, to }) => `${to ? abbreviated(to) : ''}:${name}`);
  return [
    ...(draft.hosted ? [git('fetch', remote)] : []),
    pushCommand(draft, remote, refspecs, [...(moves.length > 1 ? ['--atomic'] : []), ...leases]),
  ];
}

function refCommand({ name, from, to }: RefMove): string {
  if (!(isBranch(name) || isTag(name)) || looksLikeOption(name))
    return to ? git('update-ref', name, abbreviated(to)) : git('update-ref', '-d', name);
  const noun = isBranch(name) ? 'branch' : 'tag';
  if (!to) return git(noun, isBranch(name) ? '-D' : '-d', shortName(name));
  return git(noun, ...(from ? ['--force'] : []), shortName(name), abbreviated(to));
}

async function checkoutCommands(draft: Draft, transition: Transition): Promise<string[]> {
  const { head, headCommit, originalHead, originalHeadCommit, workingCopy } = draft;
  if (!workingCopy) return [];
  const changes = await changesBetween(draft.repository, originalHeadCommit, headCommit);
  const plain = await plainCheckoutPaths(workingCopy, transition, changes);
  const switches =
    headCommit !== null &&
    !looksLikeOption(head) &&
    changes.every(({ path }) => plain.has(path)) &&
    !checkoutWouldStop(transition, plain);
  const branchMoves = isOnBranch(head) && changesIn(transition, 'refs').some(({ key }) => key === head);
  const lines: string[] = [];
  if (switches && (branchMoves || head !== originalHead)) {
    const id = abbreviated(headCommit);
    lines.push(
      isOnBranch(head)
        ? git('checkout', ...(branchMoves ? ['-B', shortName(head), id] : [shortName(head), '--']))
        : git('checkout', '--detach', id),
    );
  } else if (!switches) {
    if (head !== originalHead)
      lines.push(
        isOnBranch(head)
          ? git('symbolic-ref', 'HEAD', head)
          : git('update-ref', '--no-deref', 'HEAD', abbreviated(head)),
      );
    if (branchMoves)
      lines.push(headCommit ? git('update-ref', 'HEAD', abbreviated(headCommit)) : git('update-ref', '-d', 'HEAD'));
  }
  const byHand = ({ key }: { key: RepoPath }): boolean => !switches || !plain.has(key);
  return [
    ...lines,
    ...filesCommands(changesIn(transition, 'files').filter(byHand), ''),
    ...changesIn(transition, 'index')
      .filter(byHand)
      .flatMap(({ key, to }) => indexCommands(key, to)),
  ];
}

/** `git checkout` refuses in a conflict or over a file in its way, and it ends a paused merge or cherry-pick. */
function checkoutWouldStop({ before }: Transition, plain: ReadonlySet<RepoPath>): boolean {
  const others = [...before.files.keys(), ...before.index.keys()].filter((path) => !plain.has(path));
  return (
    [...before.gitFiles.values()].some(Boolean) ||
    [...before.index.values()].flat().some(({ stage }) => stage > 0) ||
    fileFolderSwaps({ added: [...plain], deleted: others }).length > 0
  );
}

async function pauseCommands({ repository }: Draft, changes: readonly Change<'gitFiles'>[]): Promise<string[]> {
  const refs = changes.filter(({ key }) => isRootRef(repository, key));
  const refCommands = refs.map(async ({ key, to }) => {
    const id = await idIn(repository, to);
    return git('update-ref', ...(id ? [key, abbreviated(id)] : ['-d', key]));
  });
  const files = changes.filter((change) => !refs.includes(change));
  const folder = withSlashes(path.relative(repository.location.root, repository.location.gitDir));
  return [...filesCommands(files, folder), ...(await Promise.all(refCommands))];
}

/** Removals come first, because a file may take the place of a folder. */
function filesCommands(changes: readonly Change<'files' | 'gitFiles'>[], root: string): string[] {
  const foldersHolding = (some: typeof changes): string[] =>
    [...new Set(some.map(({ key }) => path.posix.dirname(key)))]
      .filter((folder) => folder !== '.')
      .map((folder) => path.posix.join(root, folder));
  const removed = changes.filter(({ to }) => !to);
  return [
    ...removed.map(({ key }) => command('rm', '--', path.posix.join(root, key))),
    ...foldersHolding(removed).map((folder) => `${command('rmdir', '-p', '--', folder)} 2>/dev/null || true`),
    ...foldersHolding(changes.filter(({ from, to }) => to && !from)).map((folder) =>
      command('mkdir', '-p', '--', folder),
    ),
    ...changes.flatMap((change) => writeCommands(change, path.posix.join(root, change.key))),
  ];
}

function writeCommands({ from, to }: Change<'files' | 'gitFiles'>, file: string): string[] {
  if (!to) return [];
  const content = git('cat-file', 'blob', abbreviated(to.blob));
  const isFresh = from?.kind !== to.kind || to.kind === 'link';
  return [
    ...(from && isFresh ? [command('rm', '--', file)] : []),
    to.kind === 'link' ? `ln -s -- "$(${content})" ${quoted(file)}` : `${content} > ${quoted(file)}`,
    ...(isFresh && to.kind === 'executable' ? [command('chmod', '--', '+x', file)] : []),
  ];
}

function indexCommands(file: RepoPath, entries: readonly IndexEntry[]): string[] {
  const [entry] = entries;
  const remove = git('update-index', '--force-remove', '--', file);
  if (!entry) return [remove];
  if (entry.intentToAdd) return [remove, git('add', '--intent-to-add', '--force', ...pathspecs([file]))];
  if (entry.stage > 0) {
    const rows = entries.flatMap(({ mode, id, stage }) => [`${mode} ${id} ${stage}`, file]);
    return [remove, `${command('printf', '%s\\t%s\\0', ...rows)} | ${git('update-index', '-z', '--index-info')}`];
  }
  return [
    git('update-index', '--add', '--replace', '--cacheinfo', `${entry.mode},${entry.id},${file}`),
    ...(entry.skipWorktree ? [git('update-index', '--skip-worktree', '--', file)] : []),
    ...(entry.assumeUnchanged ? [git('update-index', '--assume-unchanged', '--', file)] : []),
  ];
}

function stashCommands({ from, to }: Change<'stashes'>): { store: string[]; drop: string[] } {
  const { added, dropped } = stashEdits(from, to);
  return {
    store: added.map(({ id, message }) => git('stash', 'store', '-m', message, abbreviated(id))),
    drop: dropped.map((position) => git('stash', 'drop', `stash@{${position + added.length}}`)),
  };
}
