import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { type Answer, gitBackend } from './git-over-http.js';

export const TOKEN = 'ghp_loopbackOnly0123456789';
const NO_COMMIT = '0'.repeat(40);
const NOT_FOUND = { status: 404, body: { message: 'Not Found' } };

export interface FakePull {
  number: number;
  title: string;
  body: string;
  state: 'open' | 'closed' | 'merged';
  head: string;
  base: string;
  headCommit: string;
  isFromFork: boolean;
  mergeCommit: string | null;
  /** Ids, oldest first. Left out, they are what the head has and the base lacks (or lacked, before a merge). */
  commits?: string[];
}

/** In any order. `at` is in milliseconds. */
export interface FakeActivity {
  ref: string;
  from: string | null;
  to: string | null;
  isForced?: boolean;
  at: number;
  actor?: string | null;
}

export interface FakeRuleset {
  target?: 'branch' | 'tag' | 'push';
  /** A branch ruleset matches whole ref names and `~ALL`. For tags, matching is the client's work. */
  include?: string[];
  exclude?: string[];
  enforcement?: 'active' | 'evaluate' | 'disabled';
  canBypass?: 'always' | 'exempt' | 'pull_requests_only' | 'never';
  /** As GitHub gives them, or by their type alone. */
  rules: (string | { type: string; parameters: object })[];
}

interface Failure {
  message?: string;
  headers?: Record<string, string>;
  times?: number;
  /** The request takes effect, and only its reply is lost. */
  afterActing?: boolean;
}

const ok = (body: unknown, status = 200): Answer => ({ status, body });
const invalid = (error: object) => ok({ message: 'Validation Failed', errors: [error] }, 422);

/** One page, with a Link to the next by number or by cursor. */
function paged(rows: unknown[], url: URL, by: 'page' | 'after' = 'page'): Answer {
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
  const page = Number(url.searchParams.get(by)?.replace('cursor', '') ?? 1);
  const next = new URL(url);
  next.searchParams.set(by, `${by === 'after' ? 'cursor' : ''}${page + 1}`);
  const headers: Answer['headers'] = rows.length > page * size ? { link: `<${next}>; rel="next"` } : {};
  return { ...ok(rows.slice((page - 1) * size, page * size)), headers };
}

function activityJson({ ref, from, to, isForced, at, actor }: FakeActivity) {
  const push = isForced ? 'force_push' : 'push';
  return {
    ref,
    before: from ?? NO_COMMIT,
    after: to ?? NO_COMMIT,
    timestamp: new Date(at).toISOString(),
    activity_type: (!from && 'branch_creation') || (!to && 'branch_deletion') || push,
    actor: actor ? { login: actor } : null,
  };
}

/**
 * GitHub's REST API for acme/shop, and the origin over smart HTTP. It runs in the test's process, so a blocking git
 * call to `url` would hang. Protection is reported but not enforced, as for a token that may bypass it.
 */
class FakeGitHub {
  readonly url;
  readonly variables;
  readonly pulls: FakePull[] = [];
  readonly activity: FakeActivity[] = [];
  readonly requests: { method: string; path: string; authorization?: string }[] = [];
  /** Classic protection by branch, as GitHub gives it. */
  readonly classic = new Map<string, object>();
  readonly rulesets: FakeRuleset[] = [];
  /** Whose the token is. */
  readonly account = { login: 'octo', isAdmin: false, teams: [] as string[] };
  private readonly failures: (Failure & { pattern: string | RegExp; status: number; times: number })[] = [];

  constructor(
    private readonly origin: string,
    readonly site: string,
  ) {
    this.url = `${site}/acme/shop.git`;
    this.variables = { GITHUB_TOKEN: TOKEN, GITHUB_API_URL: `${site}/api/v3` };
  }

  /** `headCommit` must be in the origin; by default it is the tip of `head` there. */
  addPull = (given: Partial<FakePull> & { head: string }) => {
    const pull: FakePull = {
      number: Math.max(0, ...this.pulls.map(({ number }) => number)) + 1,
      title: `Merge ${given.head}`,
      body: '',
      state: given.mergeCommit ? 'merged' : 'open',
      base: 'main',
      isFromFork: false,
      mergeCommit: null,
      ...given,
      headCommit: given.headCommit ?? this.tipOf(given.head),
    };
    if (!pull.headCommit) throw new Error(`The origin has no branch ${pull.head}; push it, or give headCommit.`);
    this.git('update-ref', `refs/pull/${pull.number}/head`, pull.headCommit);
    this.pulls.push(pull);
    return pull;
  };

  protect = (branch: string, { pullRequest = false, by = 'classic' as 'classic' | 'ruleset' } = {}) => {
    const reviews = pullRequest ? { required_approving_review_count: 1 } : undefined;
    const rules = ['deletion', 'non_fast_forward', ...(pullRequest ? ['pull_request'] : [])];
    if (by === 'classic') this.classic.set(branch, { required_pull_request_reviews: reviews });
    else this.rulesets.push({ include: [`refs/heads/${branch}`], rules });
  };

  /**
   * Matches text like `POST /repos/acme/shop/pulls`; a string such as `POST /pulls` gives the method and part of the
   * path. The client tries a read three times, so an outage needs `times`.
   */
  failNext = (pattern: string | RegExp, status: number, failure: Failure = {}) => {
    this.failures.push({ pattern, status, times: 1, ...failure });
  };

  async answer(request: IncomingMessage): Promise<Answer> {
    const body = Buffer.concat(await request.toArray());
    const url = new URL(request.url ?? '', this.site);
    const [method, path] = [request.method ?? '', decodeURIComponent(url.pathname).replace(/^\/api\/v3/, '')];
    const { authorization } = request.headers;
    this.requests.push({ method, path, authorization });
    const line = `${method} ${path}`;
    const failure = this.failures.find(
      ({ pattern, times }) =>
        times > 0 &&
        (typeof pattern === 'string' ? pattern.split(' ').every((part) => line.includes(part)) : pattern.test(line)),
    );
    const act = async () => {
      const gitPath = /^\/acme\/shop\.git(\/.*)/.exec(path)?.[1];
      const accepted = gitPath ? [`Basic ${btoa(`x-access-token:${TOKEN}`)}`] : [`token ${TOKEN}`, `Bearer ${TOKEN}`];
      if (!accepted.includes(authorization ?? '')) return ok({ message: 'Bad credentials' }, 401);
      if (!gitPath) return this.api(line.replace(' /repos/acme/shop', ' .'), url, JSON.parse(body.toString() || '{}'));
      const answer = await gitBackend(this.origin, gitPath, request, body);
      if (gitPath === '/git-receive-pack') this.followBranches();
      return answer;
    };
    if (!failure) return act();
    failure.times -= 1;
    if (failure.afterActing) await act();
    return { ...ok({ message: failure.message ?? 'Failed' }, failure.status), headers: failure.headers };
  }

  private api(line: string, url: URL, body: FakePull): Answer {
    const { login, isAdmin, teams } = this.account;
    const routes: [RegExp, (part: string) => Answer][] = [
      [
        /^GET \.$/,
        () => ok({ id: 1, full_name: 'acme/shop', default_branch: 'main', permissions: { admin: isAdmin } }),
      ],
      [/^GET \/user$/, () => ok({ login })],
      [
        new RegExp(`^GET /orgs/acme/teams/(.+)/memberships/${login}$`),
        (team) => (teams.includes(team) ? ok({ state: 'active' }) : NOT_FOUND),
      ],
      [/^GET \.\/rulesets$/, () => paged(this.listRulesets(url.searchParams.get('targets')), url)],
      [/^GET \.\/rulesets\/(\d+)$/, (id) => ok(this.rulesetsJson()[Number(id) - 1])],
      [/^GET \.\/branches\/(.+)\/protection$/, (branch) => this.classicProtection(branch)],
      [/^GET \.\/branches\/(.+)$/, (branch) => this.branch(branch)],
      [/^GET \.\/rules\/branches\/(.+)$/, (branch) => paged(this.rulesetRules(branch), url)],
      [/^GET \.\/activity$/, () => paged(this.activityOf(url.searchParams.get('ref')), url, 'after')],
      [/^GET \.\/pulls$/, () => paged(this.listPulls(url.searchParams), url)],
      [/^POST \.\/pulls$/, () => this.createPull(body)],
      [
        /^GET \.\/pulls\/(\d+)$/,
        this.withPull((pull) => ok({ ...this.json(pull), commits: this.commitsOf(pull).length })),
      ],
      [/^GET \.\/pulls\/(\d+)\/commits$/, this.withPull((pull) => paged(this.commitsOf(pull).slice(0, 250), url))],
      [
        /^PATCH \.\/pulls\/(\d+)$/,
        this.withPull((pull) => ok(this.json(pull.state === 'merged' ? pull : Object.assign(pull, body)))),
      ],
    ];
    if (line.includes('./pulls')) this.followBranches();
    const [pattern, handle] = routes.find(([route]) => route.test(line)) ?? [];
    return handle?.(pattern?.exec(line)?.[1] ?? '') ?? NOT_FOUND;
  }

  private branch(name: string) {
    const [sha, enabled] = [this.tipOf(name), this.classic.has(name)];
    const isProtected = enabled || this.rulesetRules(name).length > 0;
    return sha ? ok({ name, commit: { sha }, protected: isProtected, protection: { enabled } }) : NOT_FOUND;
  }

  private classicProtection(branch: string) {
    const found = this.classic.get(branch);
    if (!found) return ok({ message: 'Branch not protected' }, 404);
    const off = ['allow_force_pushes', 'lock_branch', 'required_signatures', 'required_linear_history'];
    return ok({ ...Object.fromEntries(off.map((key) => [key, { enabled: false }])), ...found });
  }

  private rulesetsJson() {
    return this.rulesets.map(({ target = 'branch', include = ['~ALL'], exclude = [], rules, ...rest }, index) => ({
      id: index + 1,
      target,
      enforcement: rest.enforcement ?? 'active',
      current_user_can_bypass: rest.canBypass ?? 'never',
      conditions: target === 'push' ? null : { ref_name: { include, exclude } },
      rules: rules.map((rule) => (typeof rule === 'string' ? { type: rule } : rule)),
    }));
  }

  /** The list holds neither conditions nor rules. */
  private listRulesets(targets: string | null) {
    return this.rulesetsJson()
      .filter(({ target }) => !targets || targets.split(',').includes(target))
      .map(({ id, target, enforcement }) => ({ id, target, enforcement }));
  }

  private rulesetRules(branch: string) {
    const names = (patterns: string[]) => patterns.includes('~ALL') || patterns.includes(`refs/heads/${branch}`);
    return this.rulesetsJson()
      .filter(({ target, enforcement }) => target !== 'tag' && enforcement === 'active')
      .filter(
        ({ conditions }) => !conditions || (names(conditions.ref_name.include) && !names(conditions.ref_name.exclude)),
      )
      .flatMap(({ id, rules }) => rules.map((rule) => ({ ...rule, ruleset_id: id })));
  }

  private activityOf(ref: string | null) {
    const rows = this.activity.filter((row) => !ref || [ref, `refs/heads/${ref}`].includes(row.ref));
    return rows.sort((a, b) => b.at - a.at).map(activityJson);
  }

  private withPull(handle: (pull: FakePull) => Answer) {
    return (number: string) => {
      const pull = this.pulls.find((each) => each.number === Number(number));
      return pull ? handle(pull) : NOT_FOUND;
    };
  }

  private listPulls(query: URLSearchParams) {
    const { head, base, state = 'open' } = Object.fromEntries(query);
    return this.pulls
      .map((pull) => this.json(pull))
      .filter((pull) => (!head || pull.head.label === head) && (!base || pull.base.ref === base))
      .filter((pull) => state === 'all' || pull.state === state)
      .sort((a, b) => b.number - a.number);
  }

  private createPull({ head, base, title, body }: FakePull) {
    const missing = Object.entries({ head, base }).find(([, branch]) => !this.tipOf(branch));
    if (missing) return invalid({ field: missing[0], code: 'invalid' });
    if (this.listPulls(new URLSearchParams({ head: `acme:${head}`, base })).length > 0)
      return invalid({ code: 'custom', message: `A pull request already exists for acme:${head}.` });
    if (!this.git('rev-list', `refs/heads/${base}..refs/heads/${head}`))
      return invalid({ code: 'custom', message: `No commits between ${base} and ${head}` });
    return ok(this.json(this.addPull({ head, base, title, body })), 201);
  }

  private commitsOf({ commits, headCommit, mergeCommit, base }: FakePull) {
    const range = commits
      ? ['--no-walk=unsorted', ...commits]
      : ['--reverse', `${mergeCommit ? `${mergeCommit}^` : base}..${headCommit}`];
    const records = this.git('log', '-z', '--format=%H%B', ...range, '--')
      .split('\0')
      .filter(Boolean);
    return records.map((record) => ({ sha: record.slice(0, 40), commit: { message: record.slice(40).trimEnd() } }));
  }

  private json({ number, title, body, state, head, base, headCommit, isFromFork, mergeCommit }: FakePull) {
    const [owner, id] = isFromFork ? ['visitor', 2] : ['acme', 1];
    return {
      number,
      title,
      body,
      html_url: `${this.site}/acme/shop/pull/${number}`,
      state: state === 'open' ? 'open' : 'closed',
      merged_at: state === 'merged' ? '2024-01-01T00:00:00Z' : null,
      // Until it is merged, GitHub names a trial merge here.
      merge_commit_sha: mergeCommit ?? 'f'.repeat(40),
      head: { ref: head, label: `${owner}:${head}`, sha: headCommit, repo: { id } },
      base: { ref: base, repo: { id: 1 } },
    };
  }

  /** An open pull request moves with its branch, and closes when that is deleted. */
  private followBranches() {
    const rows = this.git('for-each-ref', '--format=%(refname:lstrip=2) %(objectname)', 'refs/heads').split('\n');
    const tips: Record<string, string> = Object.fromEntries(rows.map((row) => row.split(' ')));
    for (const pull of this.pulls.filter(({ state, isFromFork }) => state === 'open' && !isFromFork)) {
      const tip = tips[pull.head];
      if (!tip || !tips[pull.base]) pull.state = 'closed';
      else if (tip !== pull.headCommit) {
        pull.headCommit = tip;
        this.git('update-ref', `refs/pull/${pull.number}/head`, tip);
      }
    }
  }

  private tipOf(branch: string) {
    return this.git('for-each-ref', '--format=%(objectname)', `refs/heads/${branch}`);
  }

  private git(...args: string[]) {
    const run = spawnSync('git', args, { cwd: this.origin, encoding: 'utf8' });
    if (run.status !== 0) throw new Error(`git ${args.join(' ')} failed: ${run.stderr ?? run.error}`);
    return run.stdout.trimEnd();
  }
}

/** Closed when the test ends. */
export async function fakeGitHub({ origin }: { origin: string }) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const github = new FakeGitHub(origin, `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  server.on('request', async (request, response) => {
    const { status, headers, body } = await github.answer(request);
    if (Buffer.isBuffer(body)) response.writeHead(status, headers).end(body);
    else response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
  });
  return github;
}
