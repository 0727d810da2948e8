// What the config has a plain `git push` send. Mulligan pushes the one branch that is asked for, and says where git differs.
import { treeOf } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { isBranch, isTag, type ObjectId, type RefName, type RepoPath, shortName } from '../../git/names.js';
import { submodulePushing } from '../../git/network.js';
import { peeledTags } from '../../git/refs.js';
import { inFull, isExcluded, parseRefspec, type Refspec, translate } from '../../git/refspec.js';
import { entriesAt } from '../../git/trees.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { decide, type Offer } from '../../resolvers/questions.js';
import { remoteRefs } from '../../resolvers/remote-refs.js';
import { trackingName } from '../../resolvers/which-remote.js';
import type { Args, RequestStep } from '../../specs/specs.js';
import { joined } from '../../text/phrases.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';

const MATCHING = parseRefspec(':');

const isMirror = ({ config }: Draft, remote: string): boolean => config.flag(`remote.${remote}.mirror`);
const ownRefspecs = ({ config }: Draft, remote: string): Refspec[] =>
  config.all(`remote.${remote}.push`).map(parseRefspec);
const isMatching = ({ source, destination }: Refspec): boolean => source === '' && destination === '';

export const pushesToUpstream = ({ config }: Draft): boolean =>
  ['upstream', 'tracking'].includes(config.get('push.default') ?? '');

/** The setting that chooses refs by pattern, where one does, and its patterns. */
export function pushPatterns(draft: Draft, remote: string): { key: string; refspecs: Refspec[] } | undefined {
  const own = ownRefspecs(draft, remote);
  if (own.length > 0) return { key: `remote.${remote}.push`, refspecs: own };
  if (isMirror(draft, remote)) return { key: `remote.${remote}.mirror`, refspecs: [parseRefspec('refs/*')] };
  return draft.config.get('push.default') === 'matching' ? { key: 'push.default', refspecs: [MATCHING] } : undefined;
}

/** Where refspecs send a ref, or with null, a detached HEAD. `exists` says which branches the remote has. */
export function destinationsOf(
  { head }: Draft,
  refspecs: readonly Refspec[],
  ref: RefName | null,
  exists: (ref: RefName) => boolean = () => true,
): RefName[] {
  if (ref && isExcluded(refspecs, ref)) return [];
  return refspecs.flatMap((refspec) => {
    const { source, destination, isNegative } = refspec;
    if (isMatching(refspec)) return ref && isBranch(ref) && exists(ref) ? ref : [];
    if (isNegative || source === '') return [];
    if (source !== 'HEAD' && source !== '@') return (ref && translate(ref, source, destination || source)) || [];
    if (ref && ref !== head) return [];
    return destination ? inFull(destination) : (ref ?? []);
  });
}

/** For a push that names no branch: asks where git would leave this one out, and offers what git would send as well. */
export async function compareWithPlainPush(
  context: Context,
  args: Args<'push'>,
  branch: Branch,
  destination: RemoteBranch,
): Promise<Offer[]> {
  const { draft, report } = context;
  const { remote } = destination;
  const confirm = (reason: string): string =>
    decide(context, `push-anyway:${branch.ref}`, {
      text: `${reason}, so a plain \`git push\` would not send ${branch.name}`,
      options: [{ label: `Push ${branch.name} to ${trackingName(destination)}`, value: 'yes' }],
    });
  const patterns = pushPatterns(draft, remote);
  if (!patterns) {
    if (draft.config.get('push.default') === 'nothing') confirm('push.default is "nothing"');
    return [];
  }
  const { key, refspecs } = patterns;
  const there = await remoteRefs(context, remote);
  const targetsOf = (ref: RefName | null): RefName[] => destinationsOf(draft, refspecs, ref, (ref) => there.has(ref));
  if (targetsOf(branch.ref).length === 0) confirm(`${key} chooses other branches`);
  const others = [...draft.refs]
    .filter(([ref]) => isBranch(ref) || isTag(ref))
    .flatMap(([ref, id]) => targetsOf(ref).flatMap((to) => (there.get(to) === id ? [] : { ref, to })))
    .filter(({ ref, to }) => ref !== branch.ref || to !== destination.ref);
  if (isMirror(draft, remote))
    report.note(`${remote} is a mirror, where git forces every ref and deletes those that you lack. I do neither.`);
  if (others.length === 0) return [];
  const names = joined(others.map(({ to }) => shortName(to)));
  report.note(`Because of ${key}, git would also push ${names}`);
  const steps = others.map(({ ref, to }): RequestStep => {
    const target = isBranch(ref) ? to : undefined;
    return { name: 'push', args: { branch: isTag(ref) ? ref : shortName(ref), target, remote } };
  });
  return [{ label: `Push ${names} too`, instead: [{ name: 'push', args }, ...steps] }];
}

/** With push.followTags: the annotated tags that the remote lacks, on commits that it has once `tip` is pushed. */
export async function tagsThatFollow(context: Context, remote: string, tip: ObjectId): Promise<RefName[]> {
  const { draft, repository } = context;
  if (!draft.config.flag('push.followtags')) return [];
  const there = await remoteRefs(context, remote);
  const missing = [...draft.refs].filter(([ref]) => isTag(ref) && !there.has(ref));
  const targets = await peeledTags(
    repository,
    missing.map(([, id]) => id),
  );
  const isCommit = async (id: ObjectId): Promise<boolean> => (await repository.objects.info(id))?.type === 'commit';
  const annotated = new Map<RefName, ObjectId>();
  for (const [ref, id] of missing) {
    const target = targets.get(id) ?? id;
    if (target !== id && (await isCommit(target))) annotated.set(ref, target);
  }
  if (annotated.size === 0) return [];
  const reached = [tip];
  for (const [ref, id] of there) if (isBranch(ref) && (await isCommit(id))) reached.push(id);
  const unreached = new Set(await listCommits(repository, { from: [...annotated.values()], not: reached }));
  return [...annotated].flatMap(([ref, id]) => (unreached.has(id) ? [] : ref));
}

export async function noteSubmodules({ draft, repository, report }: Context, tip: ObjectId): Promise<void> {
  const mode = submodulePushing(draft.config);
  if (!mode || mode === 'check') return;
  const file = '.gitmodules' as RepoPath;
  if ((await entriesAt(repository.objects, await treeOf(repository, tip), [file])).get(file))
    report.note(
      `Your config has git push submodules (${mode}). I push only this repository, and stop if it needs a submodule's unpushed commits.`,
    );
}

/** A `git push` line. It turns remote.<name>.mirror off, as git refuses to push single refs to a mirror. */
export function pushCommand(draft: Draft, remote: string, refspecs: readonly string[], flags: string[] = []): string {
  const settings = isMirror(draft, remote) ? ['-c', `remote.${remote}.mirror=false`] : [];
  return git(...settings, 'push', ...flags, remote, ...refspecs);
}

/** The branch's bare name, unless git would take that for a tag or send it somewhere else. */
export function refspecFor(draft: Draft, branch: Pick<Branch, 'ref' | 'name'>, { remote, ref }: RemoteBranch): string {
  const isRedirected =
    ownRefspecs(draft, remote).length > 0 || (pushesToUpstream(draft) && (draft.pulledFrom(ref)?.ref ?? ref) !== ref);
  const isPlain = branch.ref === ref && !isRedirected && !draft.refs.has(`refs/tags/${branch.name}`);
  return isPlain ? branch.name : `${branch.ref ?? 'HEAD'}:${ref}`;
}
