import type { RestEndpointMethodTypes } from '@octokit/rest';
import type { Limit, RefAction, RefRules } from '../ref-rules.js';
import { fnmatch, matchesGlob, textRequirement } from './patterns.js';

export type Ruleset = RestEndpointMethodTypes['repos']['getRepoRuleset']['response']['data'];
type Rule = NonNullable<Ruleset['rules']>[number];

const MEGABYTE = 1024 * 1024;

/** Under these, a commit that is new cannot be pushed straight to a branch. */
const NEED_PULL_REQUEST = [
  'pull_request',
  'merge_queue',
  'required_status_checks',
  'required_deployments',
  'workflows',
  'code_scanning',
  'code_quality',
  'code_coverage',
];
const PROTECT = [...NEED_PULL_REQUEST, 'non_fast_forward', 'deletion', 'update'];
const REFUSE_NO_PUSH = ['copilot_code_review'];

/** The rules that say who may act, rather than what may be pushed. */
const RESERVED: Record<string, RefAction> = {
  creation: 'create',
  update: 'update',
  non_fast_forward: 'rewrite',
  deletion: 'delete',
};
const TEXTS = {
  branch_name_pattern: 'name',
  tag_name_pattern: 'name',
  commit_message_pattern: 'message',
  commit_author_email_pattern: 'author',
  committer_email_pattern: 'committer',
} as const;

type Target = 'branch' | 'tag';

/** The action that a rule keeps for chosen people. A branch's rewrite or deletion counts as protection instead. */
export function reservedBy({ type }: Rule, target: Target): RefAction | undefined {
  const action = RESERVED[type];
  return target === 'branch' && (action === 'rewrite' || action === 'delete') ? undefined : action;
}

export function meaningOf(rule: Rule, target: Target, canBypass: boolean): RefRules {
  const action = reservedBy(rule, target);
  return {
    isProtected: target === 'branch' && PROTECT.includes(rule.type),
    needsPullRequest: target === 'branch' && NEED_PULL_REQUEST.includes(rule.type),
    limits: action && !canBypass ? [{ kind: 'reserved', action, isCertain: true }] : limitsOf(rule, target),
  };
}

function limitsOf(rule: Rule, target: Target): Limit[] {
  // A branch's updates go by pull request, which is where the checks run.
  const updates: RefAction[] = target === 'tag' ? ['update', 'rewrite'] : [];
  switch (rule.type) {
    case 'required_signatures':
      return [{ kind: 'signed' }];
    case 'required_linear_history':
      return [{ kind: 'linear' }];
    case 'required_status_checks':
    case 'workflows':
      return [
        { kind: 'checks', actions: rule.parameters?.do_not_enforce_on_create ? updates : ['create', ...updates] },
      ];
    case 'required_deployments':
    case 'code_scanning':
      return [{ kind: 'checks', actions: ['create', ...updates] }];
    case 'branch_name_pattern':
    case 'tag_name_pattern':
    case 'commit_message_pattern':
    case 'commit_author_email_pattern':
    case 'committer_email_pattern':
      return rule.parameters ? [{ kind: TEXTS[rule.type], ...textRequirement(rule.parameters) }] : [];
    case 'file_path_restriction':
      return (rule.parameters?.restricted_file_paths ?? []).map((pattern) => ({
        kind: 'file',
        must: `not match "${pattern}"`,
        // GitHub does not say whether `folder/**` reaches into subfolders here.
        accepts: ({ path }) => !fnmatch(path, pattern) && (matchesGlob(path, pattern) ? undefined : true),
      }));
    case 'file_extension_restriction':
      return (rule.parameters?.restricted_file_extensions ?? []).map((pattern) => {
        const ending = pattern.replace(/^\*?\.?/, '.');
        return {
          kind: 'file',
          must: `not end with "${ending}"`,
          accepts: ({ path, size }) => size === null || !path.endsWith(ending),
        };
      });
    case 'max_file_path_length': {
      const most = rule.parameters?.max_file_path_length ?? Number.POSITIVE_INFINITY;
      const must = `have a path of at most ${most} characters`;
      return [{ kind: 'file', must, accepts: ({ path, size }) => size === null || [...path].length <= most }];
    }
    case 'max_file_size': {
      const most = rule.parameters?.max_file_size ?? Number.POSITIVE_INFINITY;
      return [{ kind: 'file', must: `be at most ${most} MB`, accepts: ({ size }) => (size ?? 0) <= most * MEGABYTE }];
    }
    default: {
      const isKnown = rule.type in RESERVED || [...PROTECT, ...REFUSE_NO_PUSH].includes(rule.type);
      return isKnown ? [] : [{ kind: 'other', name: rule.type }];
    }
  }
}
