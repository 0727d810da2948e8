import type { Limit, PushedFile, RefAction, RefRules } from '../../forge/ref-rules.js';
import { isTag, type RefName, shortName } from '../../git/names.js';
import { counted, joined } from '../../text/phrases.js';

export interface PushedCommit {
  /** Its short id and subject. */
  label: string;
  isMerge: boolean;
  /** Also true if it will be signed at approval. */
  isSigned: boolean;
  /** Undefined where a hook may still change it. */
  message: string | undefined;
  /** Email addresses. */
  author: string;
  committer: string;
  /** Empty where the host has the commit already. */
  files: readonly PushedFile[];
}

/** What a push does to one ref. */
export interface RefPush {
  ref: RefName;
  action: RefAction;
  /** What the ref gains; for a new ref, what the host has on no branch. Newest first. */
  commits: readonly PushedCommit[];
  /** There are more commits than those listed. */
  isCutShort: boolean;
  /** The host has the commit that the ref is set to, so checks may have run on it. */
  isTipKnown: boolean;
  /** It gives a protected branch back what a force-push or deletion took. */
  putsBack: boolean;
  /** The push is from a checkout, where the user's git can sign. */
  canSign: boolean;
}

interface Objection {
  reason: string;
  nextStep: string;
}

export type Verdict =
  | { kind: 'push'; warnings: string[] }
  /** `because` is a clause that follows "as": "main takes changes only by pull request". */
  | { kind: 'pullRequest'; because: string; warnings: string[] }
  /** It rewrites or deletes a protected branch. */
  | { kind: 'protected' }
  | ({ kind: 'refuse' } & Objection);

/** What one of the host's limits means for a push. `maybe`: only the host can tell whether it is broken. */
type Finding =
  | { stops: 'maybe'; reason: string }
  /** `direct` blocks only a direct push, `merge` also blocks merging a pull request, `all` blocks even opening one. */
  | ({ stops: 'direct' | 'merge' | 'all' } & Objection);

const DOING: Record<RefAction, string> = { create: 'create', update: 'push to', rewrite: 'move', delete: 'delete' };
const SUBJECTS = { message: 'message', author: "author's address", committer: "committer's address" };
const MAY_REFUSE = 'If the host refuses the push, nothing changes.';

const nameOf = (ref: RefName): string => `${isTag(ref) ? 'the tag ' : ''}${shortName(ref)}`;

/** Whether the host will take a push. It reads nothing and changes nothing. */
export function judge(rules: RefRules, push: RefPush): Verdict {
  const { ref, action, putsBack } = push;
  const name = shortName(ref);
  const findings = rules.limits.flatMap((limit) => findingsOf(limit, push));
  const objections = findings.filter((finding) => finding.stops !== 'maybe');
  const refusal = ({ reason, nextStep }: Objection): Verdict => ({ kind: 'refuse', reason, nextStep });

  const absolute = objections.find(({ stops }) => stops === 'all');
  if (absolute) return refusal(absolute);
  if (rules.isProtected && !putsBack && (action === 'rewrite' || action === 'delete')) return { kind: 'protected' };

  const doubts = findings.filter(({ stops }) => stops === 'maybe').map(({ reason }) => `${reason} ${MAY_REFUSE}`);
  const canPropose = action === 'update' && !isTag(ref) && !putsBack;
  if (canPropose && (rules.needsPullRequest || objections.some(({ stops }) => stops === 'direct'))) {
    const unmergeable = objections.filter(({ stops }) => stops === 'merge');
    return {
      kind: 'pullRequest',
      because: rules.needsPullRequest
        ? `${name} takes changes only by pull request`
        : `only chosen people may push to ${name}`,
      warnings: [...new Set(unmergeable.map(({ reason }) => `The pull request may not merge as it is. ${reason}`))],
    };
  }
  if (objections[0]) return refusal(objections[0]);
  return { kind: 'push', warnings: [...new Set([...doubts, ...cautions(rules, push)])] };
}

function cautions(
  { isProtected, limits, unreadable }: RefRules,
  { ref, action, putsBack, isCutShort, commits }: RefPush,
): string[] {
  const isKept = isProtected || limits.some((limit) => limit.kind === 'reserved' && limit.action === 'delete');
  const said: string[] = [];
  if (isCutShort) said.push(`I checked only the newest ${counted(commits.length, 'commit')} against the host's rules.`);
  if (action === 'create' && isKept && !unreadable && !putsBack)
    said.push(`The host's rules keep ${nameOf(ref)} from being deleted, so I cannot undo making it there.`);
  return said;
}

function findingsOf(limit: Limit, push: RefPush): Finding[] {
  const { ref, action, commits } = push;
  const name = nameOf(ref);
  switch (limit.kind) {
    case 'locked':
      return [
        {
          stops: 'all',
          reason: `${name} is locked on the host, so nothing can change it.`,
          nextStep: 'An admin can unlock it there.',
        },
      ];
    case 'reserved': {
      if (limit.action !== action && !(limit.action === 'update' && action === 'rewrite')) return [];
      const rule = `The host lets only chosen people ${isTag(ref) && action === 'update' ? 'move' : DOING[action]} ${name}`;
      return limit.isCertain
        ? [
            {
              stops: 'direct',
              reason: `${rule}, and the account that I use is not one of them.`,
              nextStep: 'Ask one of them, or an admin of the repository.',
            },
          ]
        : [{ stops: 'maybe', reason: `${rule}, and I cannot tell whether the account that I use is one of them.` }];
    }
    case 'checks': {
      if (!limit.actions.includes(action)) return [];
      const rule = `The host takes for ${name} only a commit that has passed its checks`;
      return push.isTipKnown
        ? [{ stops: 'maybe', reason: `${rule}.` }]
        : [
            {
              stops: 'direct',
              reason: `${rule}, and it has not seen this one.`,
              nextStep: 'Push the commit to another branch, and ask again once they pass.',
            },
          ];
    }
    case 'signed':
      return against(
        commits.filter(({ isSigned }) => !isSigned),
        `The host takes only signed commits for ${name}`,
        'Not signed',
        push.canSign
          ? 'Set `git config commit.gpgSign true`, and sign any that exist already with `git rebase --force-rebase`'
          : 'I have no key to sign with, so do this in a checkout where git signs your commits.',
      );
    case 'linear':
      return against(
        commits.filter(({ isMerge }) => isMerge),
        `The host takes no merge commits for ${name}`,
        'This would add',
        'Rebase or squash instead of merging.',
      );
    case 'name': {
      const accepted = action !== 'create' || limit.accepts(shortName(ref));
      const rule = `On the host, the name of a new ${isTag(ref) ? 'tag' : 'branch'} must ${limit.must}`;
      if (accepted === undefined) return [unchecked(rule)];
      return accepted
        ? []
        : [{ stops: 'all', reason: `${rule}, which rules out ${shortName(ref)}`, nextStep: 'Choose another name.' }];
    }
    case 'message':
    case 'author':
    case 'committer': {
      const results = commits.map(({ [limit.kind]: text }) => (text === undefined ? undefined : limit.accepts(text)));
      const rule = `For ${name} on the host, a commit's ${SUBJECTS[limit.kind]} must ${limit.must}`;
      return [
        ...against(
          commits.filter((_, index) => results[index] === false),
          rule,
          'Against that rule',
          `Change the ${SUBJECTS[limit.kind]}, then ask again.`,
        ),
        ...(results.includes(undefined) ? [unchecked(rule)] : []),
      ];
    }
    case 'file': {
      const files = commits.flatMap((commit) => commit.files);
      const results = files.map((file) => limit.accepts(file));
      const refused = new Set(files.filter((_, index) => results[index] === false).map(({ path }) => path));
      const rule = `On the host, a file that is pushed must ${limit.must}`;
      if (refused.size === 0) return results.includes(undefined) ? [unchecked(rule)] : [];
      return [
        {
          stops: 'all',
          reason: `${rule}, which rules out ${joined([...refused])}`,
          nextStep: 'Take that out of every commit that has it, then ask again.',
        },
      ];
    }
    case 'other':
      return action === 'delete' ? [] : [unchecked(`The host has the rule "${limit.name}" for ${name}`)];
  }
}

const unchecked = (rule: string): Finding => ({ stops: 'maybe', reason: `${rule}, and I cannot check that.` });

function against(commits: readonly PushedCommit[], rule: string, lead: string, nextStep: string): Finding[] {
  const labels = joined(commits.map(({ label }) => label));
  return commits.length > 0 ? [{ stops: 'merge', reason: `${rule}\n${lead}: ${labels}`, nextStep }] : [];
}
