import picomatch from 'picomatch';
import { type RefName, shortName } from '../../git/names.js';
import { askWhichRef } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { decide } from '../../resolvers/questions.js';
import { remoteRefs, remoteTips } from '../../resolvers/remote-refs.js';
import { namedOnRemote, remoteOfCopy, whichRemote } from '../../resolvers/which-remote.js';
import { counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Outcome } from '../recipe.js';
import { pushCommand } from '../remote/push-rules.js';
import { placesOf } from './places.js';

export interface Kind {
  noun: 'branch' | 'tag';
  plural: string;
  prefix: RefName;
  deleteFlag: string;
}

/** One copy of a branch or tag. */
export interface Copy {
  ref: RefName;
  /** Absent for the repository's own. */
  remote?: string;
  /** Named outright, not swept up by a pattern. */
  isNamed: boolean;
}

const MOST_NAMED = 12;

const isPattern = (name: string): boolean => /[*?[]/.test(name);

/** The copies that these names and patterns pick, less the request's `except`. */
export async function findCopies(context: Context, kind: Kind, names: readonly string[]): Promise<Copy[]> {
  const copies = new Map<string, Copy>();
  for (const name of names)
    for (const copy of await copiesNamed(context, kind, name)) copies.set(`${copy.remote}:${copy.ref}`, copy);
  const known = [...new Set([...context.draft.refs.keys(), ...[...copies.values()].map(({ ref }) => ref)])].filter(
    (ref) => ref.startsWith(kind.prefix),
  );
  // A misspelt exception is asked about, or the very one to keep would go.
  const kept = (context.intent.except ?? []).flatMap((name) =>
    matching(context, kind, bareName(context, kind, name), known),
  );
  return [...copies.values()].filter(({ ref }) => !kept.includes(ref));
}

function bareName({ draft }: Context, kind: Kind, name: string): string {
  const spelledOut = draft.refs.has(`${kind.prefix}${name}`) ? undefined : namedOnRemote(draft, name);
  return shortName(spelledOut?.ref ?? name);
}

async function copiesNamed(context: Context, kind: Kind, typed: string): Promise<Copy[]> {
  const { intent, draft } = context;
  const name = bareName(context, kind, typed);
  const spelledOut = name === typed ? undefined : typed;
  const ref: RefName = `${kind.prefix}${name}`;
  const places = placesOf(context, spelledOut);
  const holder = draft.remotes.names.find((remote) => draft.refs.has(draft.remotes.branch(remote, ref).tracking));
  if (kind.noun === 'branch' && holder && !places.remote && !intent.where && !draft.refs.has(ref)) {
    decide(context, `only-remote:${name}`, {
      text: `You have no branch called ${name}, but ${holder} has one.`,
      options: [{ label: `Delete it on ${holder}`, value: 'yes' }],
    });
    return copiesNamed(context, kind, `${holder}/${name}`);
  }

  const pool = (refs: Iterable<RefName>, remote?: string): Copy[] =>
    [...refs]
      .filter((each) => each.startsWith(kind.prefix))
      .map((each) => ({ ref: each, remote, isNamed: !isPattern(name) }));
  const copies = places.own ? pool(draft.refs.keys()) : [];
  if (places.remote) {
    const remote =
      (spelledOut && namedOnRemote(draft, spelledOut)?.remote) || whichRemote(context, remoteOfCopy(draft, ref));
    copies.push(...pool((await remoteRefs(context, remote)).keys(), remote));
    if (!places.own && !isPattern(name) && draft.refs.has(ref) && !copies.some((copy) => copy.ref === ref))
      throw new Refusal(
        `${remote} has no ${kind.noun} called ${name}`,
        `To delete your own, say "delete the local ${kind.noun} ${name}".`,
      );
  }
  const picked = new Set(
    matching(
      context,
      kind,
      name,
      copies.map((copy) => copy.ref),
    ),
  );
  return copies.filter((copy) => picked.has(copy.ref));
}

function matching(context: Context, { prefix, noun }: Kind, name: string, refs: readonly RefName[]): RefName[] {
  if (isPattern(name)) {
    const fits = picomatch(name, { bash: true, dot: true, nonegate: true, noextglob: true });
    return refs.filter((ref) => fits(shortName(ref)));
  }
  const exact: RefName = `${prefix}${name}`;
  return [refs.includes(exact) ? exact : askWhichRef(context, name, refs, noun)];
}

/** Deletes the copies. What only the remote has is fetched first, so that an undo can put it back. */
export async function deleteCopies(context: Context, kind: Kind, copies: readonly Copy[]): Promise<Outcome> {
  const { draft } = context;
  if (copies.length === 0)
    throw new Refusal(
      `No ${kind.plural} fit that, so there is nothing to delete.`,
      `Say "list the ${kind.plural}" to see them.`,
    );
  const parts: string[] = [];
  const commands: string[] = [];
  for (const remote of new Set(copies.map((copy) => copy.remote))) {
    const refs = copies.filter((copy) => copy.remote === remote).map(({ ref }) => ref);
    const names = refs.map(shortName);
    const what =
      refs.length === 1
        ? `the ${kind.noun} ${names[0]}`
        : `${counted(refs.length, kind.noun, kind.plural)} (${joined(names, MOST_NAMED)})`;
    if (remote) {
      for (const [ref, id] of await remoteTips(context, remote, refs)) draft.setRemoteRef(remote, ref, id, null);
      commands.push(pushCommand(draft, remote, ['--delete', ...refs]));
    } else {
      for (const ref of refs) draft.setRef(ref, null);
      commands.push(git(kind.noun, kind.deleteFlag, ...names));
    }
    parts.push(remote || draft.hosted ? `${what} from ${remote ?? 'the remote'}` : what);
  }
  return { summary: `delete ${parts.join(', and ')}`, commands: draft.hosted ? undefined : commands };
}
