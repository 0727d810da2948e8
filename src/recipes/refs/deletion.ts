import picomatch from 'picomatch';
import { type RefName, shortName } from '../../git/names.js';
import { askWhichRef } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { decide } from '../../resolvers/questions.js';
import { remoteRefs, remoteTips } from '../../resolvers/remote-refs.js';
import { namedOnRemote, publishedRemoteOf, whichRemote } from '../../resolvers/which-remote.js';
import type { RefSelection } from '../../specs/kinds.js';
import { counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Outcome } from '../recipe.js';
import { pushCommand } from '../remote/push-rules.js';
import type { ScopeArgs } from './scope.js';
import { scopeOf } from './scope.js';

export interface RefKind {
  noun: 'branch' | 'tag';
  plural: string;
  prefix: RefName;
  deleteFlag: string;
}

/** A branch or tag in one repository. */
export interface FoundRef {
  ref: RefName;
  /** Absent for the repository's own. */
  remote?: string;
  /** Deleting it affects nobody else. */
  isLocal: boolean;
  /** Named outright, not matched by a pattern. */
  isNamed: boolean;
}

const MOST_NAMED = 12;

const isPattern = (name: string): boolean => /[*?[]/.test(name);

/** The refs that a selection picks, here or on a remote. */
export async function findRefs(
  context: Context,
  kind: RefKind,
  { names = ['*'], except = [] }: RefSelection,
  scope: ScopeArgs,
): Promise<FoundRef[]> {
  const byKey = new Map<string, FoundRef>();
  for (const name of names)
    for (const each of await refsNamed(context, kind, name, scope)) byKey.set(`${each.remote}:${each.ref}`, each);
  const found = [...byKey.values()];
  const known = [...new Set([...context.draft.refs.keys(), ...found.map(({ ref }) => ref)])].filter((ref) =>
    ref.startsWith(kind.prefix),
  );
  // A misspelt exception is asked about, or the very ref that was to be kept would be deleted.
  const kept = except.flatMap((name) => matching(context, kind, withoutRemote(context, kind, name), known));
  return found.filter(({ ref }) => !kept.includes(ref));
}

function withoutRemote({ draft }: Context, kind: RefKind, name: string): string {
  const onRemote = draft.refs.has(`${kind.prefix}${name}`) ? undefined : namedOnRemote(draft, name);
  return shortName(onRemote?.ref ?? name);
}

async function refsNamed(context: Context, kind: RefKind, typed: string, args: ScopeArgs): Promise<FoundRef[]> {
  const { draft } = context;
  const name = withoutRemote(context, kind, typed);
  const qualified = name === typed ? undefined : typed;
  const ref: RefName = `${kind.prefix}${name}`;
  const scope = scopeOf(draft, args, qualified);
  const holder = draft.remotes.names.find((remote) => draft.refs.has(draft.remotes.branch(remote, ref).tracking));
  if (kind.noun === 'branch' && holder && !scope.remote && !args.where && !draft.refs.has(ref)) {
    decide(context, `only-remote:${name}`, {
      text: `You have no branch called ${name}, but ${holder} has one.`,
      options: [{ label: `Delete it on ${holder}`, value: 'yes' }],
    });
    return refsNamed(context, kind, `${holder}/${name}`, args);
  }

  const ofKind = (refs: Iterable<RefName>, remote?: string): FoundRef[] =>
    [...refs]
      .filter((each) => each.startsWith(kind.prefix))
      .map((each) => ({ ref: each, remote, isLocal: !remote && !scope.ownIsRemote, isNamed: !isPattern(name) }));
  const candidates = scope.own ? ofKind(draft.refs.keys()) : [];
  if (scope.remote) {
    const remote =
      (qualified && namedOnRemote(draft, qualified)?.remote) ||
      whichRemote(context, args.remote, publishedRemoteOf(draft, ref));
    candidates.push(...ofKind((await remoteRefs(context, remote)).keys(), remote));
    if (!scope.own && !isPattern(name) && draft.refs.has(ref) && !candidates.some((each) => each.ref === ref))
      throw new Refusal(
        `${remote} has no ${kind.noun} called ${name}`,
        `To delete your own, say "delete the local ${kind.noun} ${name}".`,
      );
  }
  const refs = candidates.map((each) => each.ref);
  const picked = new Set(matching(context, kind, name, refs));
  return candidates.filter((each) => picked.has(each.ref));
}

function matching(context: Context, { prefix, noun }: RefKind, name: string, refs: readonly RefName[]): RefName[] {
  if (isPattern(name)) {
    const fits = picomatch(name, { bash: true, dot: true, nonegate: true, noextglob: true });
    return refs.filter((ref) => fits(shortName(ref)));
  }
  const exact: RefName = `${prefix}${name}`;
  return [refs.includes(exact) ? exact : askWhichRef(context, name, refs, noun)];
}

/** What only the remote has is fetched first, so that an undo can put it back. */
export async function deleteRefs(
  context: Context,
  kind: RefKind,
  found: readonly FoundRef[],
  force?: boolean,
): Promise<Outcome> {
  const { draft } = context;
  if (found.length === 0)
    throw new Refusal(
      `No ${kind.plural} fit that, so there is nothing to delete.`,
      `Say "list the ${kind.plural}" to see them.`,
    );
  const ownIsRemote = found.some(({ remote, isLocal }) => !remote && !isLocal);
  const parts: string[] = [];
  const commands: string[] = [];
  for (const remote of new Set(found.map((each) => each.remote))) {
    const refs = found.filter((each) => each.remote === remote).map(({ ref }) => ref);
    const names = refs.map(shortName);
    const what =
      refs.length === 1
        ? `the ${kind.noun} ${names[0]}`
        : `${counted(refs.length, kind.noun, kind.plural)} (${joined(names, MOST_NAMED)})`;
    if (remote) {
      for (const [ref, id] of await remoteTips(context, remote, refs, force)) draft.setRemoteRef(remote, ref, id, null);
      commands.push(pushCommand(draft, remote, ['--delete', ...refs]));
    } else {
      for (const ref of refs) draft.setRef(ref, null);
      commands.push(git(kind.noun, kind.deleteFlag, ...names));
    }
    parts.push(remote || ownIsRemote ? `${what} from ${remote ?? 'the remote'}` : what);
  }
  return { summary: `delete ${parts.join(', and ')}`, commands: ownIsRemote ? undefined : commands };
}
