import { tagRef } from '../../git/names.js';
import { combined, type RefRules } from '../ref-rules.js';
import type { Client } from './client.js';
import { saysThat, statusOf } from './failures.js';
import { fnmatch } from './patterns.js';
import { meaningOf, type Ruleset, reservedBy } from './rule-types.js';

const canBypass = (ruleset: Ruleset | undefined): boolean =>
  ['always', 'exempt'].includes(ruleset?.current_user_can_bypass ?? '');

/** The listing, or an empty one where GitHub offers this repository no rulesets. */
async function ifOffered<Row>({ octokit, repository }: Client, listing: Promise<Row[]>): Promise<Row[]> {
  try {
    return await listing;
  } catch (failure) {
    // A private repository on the free plan has no rulesets.
    if (statusOf(failure) === 403 && saysThat(failure, /^Upgrade to GitHub/)) return [];
    if (statusOf(failure) !== 404) throw failure;
    // Nor has an older Enterprise Server; but a repository that we may not see gives a 404 too.
    await octokit.repos.get(repository);
    return [];
  }
}

async function readRuleset({ octokit, repository }: Client, id: number): Promise<Ruleset> {
  return (await octokit.repos.getRepoRuleset({ ...repository, ruleset_id: id })).data;
}

export async function branchRules(client: Client, branch: string): Promise<RefRules> {
  const { octokit, repository } = client;
  const rules = await ifOffered(
    client,
    octokit.paginate(octokit.repos.getBranchRules, { ...repository, branch, per_page: 100 }),
  );
  const reserving = new Set(rules.flatMap((rule) => (reservedBy(rule, 'branch') && rule.ruleset_id) || []));
  // A rule holds unless GitHub says that we are excepted.
  const rulesets = await Promise.all([...reserving].map((id) => readRuleset(client, id).catch(() => undefined)));
  const bypassed = rulesets.filter(canBypass).map((ruleset) => ruleset?.id);
  return combined(rules.map((rule) => meaningOf(rule, 'branch', bypassed.includes(rule.ruleset_id))));
}

function covers({ target, conditions }: Ruleset, tag: string): boolean {
  if (target === 'push') return true;
  const { include = [], exclude = [] } = conditions?.ref_name ?? {};
  const matches = (pattern: string): boolean => pattern === '~ALL' || fnmatch(tagRef(tag), pattern);
  return target === 'tag' && include.some(matches) && !exclude.some(matches);
}

/** GitHub works out which rules apply only for a branch, so for tags the rulesets are read and matched here. */
export async function tagRules(client: Client, tags: readonly string[]): Promise<RefRules[]> {
  const { octokit, repository } = client;
  const filter = { includes_parents: true, targets: 'tag,push', per_page: 100 };
  const listed = await ifOffered(client, octokit.paginate(octokit.repos.getRepoRulesets, { ...repository, ...filter }));
  const active = listed.filter(({ enforcement, target }) => enforcement === 'active' && target !== 'branch');
  const rulesets = await Promise.all(active.map(({ id }) => readRuleset(client, id)));
  const meanings = rulesets.map((ruleset) => ({
    ruleset,
    rules: (ruleset.rules ?? []).map((rule) => meaningOf(rule, 'tag', canBypass(ruleset))),
  }));
  return tags.map((tag) => combined(meanings.flatMap(({ ruleset, rules }) => (covers(ruleset, tag) ? rules : []))));
}
