import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect } from '../../src/forge/github/client.js';
import { classicRules } from '../../src/forge/github/protection.js';
import { type Bot, openCheckout, openRemote, renderBlocks } from '../../src/index.js';
import { start } from '../server/process.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { ME, World } from '../support/world.js';
import { type FakeRuleset, fakeGitHub, TOKEN } from './fake-github.js';

const REVERT = 'revert the last commit on main';
const ON = { enabled: true };
const DIVERGED = `${PUSHED_TOPIC}; git switch -q main; save guide.md 'Write the guide'; git push -q`;
const SIGNING = `ssh-keygen -q -t ed25519 -N '' -f ../key
git config gpg.format ssh; git config user.signingKey "$PWD/../key"; git config commit.gpgSign true`;
const rule = (type: string, parameters: object) => ({ type, parameters });
const only = (who: object) => ({ restrictions: { users: [], teams: [], apps: [], ...who } });

function talking(bot: Bot) {
  onTestFinished(() => bot.close());
  return async (words: string) => {
    const reply = await bot.handle({ conversation: 'test', input: { type: 'text', text: words } });
    const pushes = reply.plan?.refs.filter(({ remote }) => remote).map(({ name }) => name.replace(/^refs\/\w+\//, ''));
    return { kind: reply.kind, pushes, text: renderBlocks(reply.blocks, { width: 400 }) };
  };
}

async function hosted(given = PUSHED_TOPIC) {
  const world = World.create(given);
  const github = await fakeGitHub(world);
  const { stateDirectory } = world;
  const bot = await openRemote({ url: github.url, email: ME, stateDirectory, variables: github.variables });
  return { world, github, say: talking(bot) };
}

async function checkout(given: string) {
  const world = World.create(given);
  const github = await fakeGitHub(world);
  // The fake takes only its token, so git goes to the same repository by its path.
  world.sh(`git remote set-url origin ${github.url}; git config url.${world.origin}.insteadOf ${github.url}`);
  return { world, github, say: talking(await openCheckout(world.checkout, { variables: github.variables })) };
}

const saying = (words: string | RegExp) => expect.stringMatching(words);
const refused = (words: string | RegExp) => ({ kind: 'refusal', text: saying(words) });
const pushed = (name: string, words: string | RegExp = /^(?![\s\S]*\bhost\b)/) => ({
  pushes: [name],
  text: saying(words),
});
const proposed = (words: string | RegExp) => ({ pushes: [saying(/^mulligan-/)], text: saying(words) });
const BY_PULL_REQUEST = proposed('main takes changes only by pull request');
const NOT_FOR_US = proposed('only chosen people may push to main');
const UNSIGNED = refused(/only signed commits for main\nNot signed: \w+ "Revert[\s\S]*no key to sign with/);

describe('a new commit on main', () => {
  test.each<[object, object]>([
    [{}, pushed('main')],
    [{ lock_branch: ON }, refused('main is locked')],
    [{ lock_branch: ON, required_pull_request_reviews: {} }, refused('main is locked')],
    [{ required_signatures: ON }, UNSIGNED],
    [{ required_signatures: ON, required_pull_request_reviews: {} }, proposed(/may not merge as it is.*signed/)],
    [{ required_linear_history: ON }, pushed('main')],
    [only({}), NOT_FOR_US],
    [only({ users: [{ login: 'lee' }], teams: [{ slug: 'others' }] }), NOT_FOR_US],
    [only({ users: [{ login: 'octo' }] }), pushed('main')],
    [only({ teams: [{ slug: 'others' }, { slug: 'core' }] }), pushed('main')],
  ])('under the classic protection %j', async (protection, expected) => {
    const { github, say } = await hosted();
    github.account.teams.push('core');
    github.classic.set('main', protection);
    expect(await say(REVERT)).toMatchObject(expected);
  });

  const pattern = (type: string, operator: string, text: string, negate = false) =>
    rule(type, { operator, pattern: text, negate });
  test.each<[FakeRuleset['rules'][number], object]>([
    ...['pull_request', 'merge_queue', 'required_status_checks', 'required_deployments', 'workflows']
      .concat('code_scanning', 'code_quality', 'code_coverage')
      .map((type): [string, object] => [type, BY_PULL_REQUEST]),
    ...['creation', 'deletion', 'non_fast_forward', 'required_linear_history', 'copilot_code_review'].map(
      (type): [string, object] => [type, pushed('main')],
    ),
    ['update', NOT_FOR_US],
    ['required_signatures', UNSIGNED],
    ['license_compliance_scanning', pushed('main', /"license_compliance_scanning".*cannot check/)],
    ['not_invented_yet', pushed('main', /"not_invented_yet".*cannot check/)],
    [pattern('commit_message_pattern', 'regex', '^(fix|feat): '), refused(/message must match[\s\S]*Revert/)],
    [pattern('commit_message_pattern', 'regex', '(?i)^revert'), pushed('main')],
    [pattern('commit_message_pattern', 'regex', '[[:alpha:]]'), pushed('main', 'cannot check')],
    [pattern('commit_author_email_pattern', 'ends_with', '@acme.test'), refused("author's address must end with")],
    [pattern('commit_author_email_pattern', 'ends_with', '@example.com'), pushed('main')],
    [pattern('committer_email_pattern', 'contains', '@', true), refused("committer's address must not contain")],
    [pattern('branch_name_pattern', 'starts_with', 'team/'), pushed('main')],
    [rule('file_path_restriction', { restricted_file_paths: ['src/**/*'] }), refused('rules out src/main.js')],
    [rule('file_path_restriction', { restricted_file_paths: ['*.js'] }), pushed('main')],
    // The revert deletes the file.
    [rule('file_extension_restriction', { restricted_file_extensions: ['*.js'] }), pushed('main')],
  ])('under the rule %j', async (given, expected) => {
    const { github, say } = await hosted();
    github.rulesets.push({ include: ['refs/heads/main'], rules: [given] });
    expect(await say(REVERT)).toMatchObject(expected);
  });

  test.each<[FakeRuleset, object]>([
    [{ rules: ['update'], canBypass: 'always' }, pushed('main')],
    [{ rules: ['update'], canBypass: 'exempt' }, pushed('main')],
    [{ rules: ['update'], canBypass: 'pull_requests_only' }, NOT_FOR_US],
    [{ rules: ['update', 'pull_request'], canBypass: 'always' }, BY_PULL_REQUEST],
    [{ rules: ['required_signatures'], canBypass: 'always' }, UNSIGNED],
    [
      { rules: ['pull_request', 'creation'] },
      refused(/new branch, but the host would refuse that too[\s\S]*create mulligan-/),
    ],
    [{ rules: ['pull_request', 'required_signatures'] }, refused(/refuse that too[\s\S]*signed/)],
  ])('under the ruleset %j', async (ruleset, expected) => {
    const { github, say } = await hosted();
    github.rulesets.push(ruleset);
    expect(await say(REVERT)).toMatchObject(expected);
  });

  test('an admin is on every list, and a team that cannot be read is a warning', async () => {
    const { github, say } = await hosted();
    github.classic.set('main', only({ teams: [{ slug: 'core' }] }));
    github.failNext('GET /memberships', 403);
    expect(await say(REVERT)).toMatchObject(pushed('main', 'cannot tell whether'));
    github.account.isAdmin = true;
    expect(await say(REVERT)).toMatchObject(pushed('main'));
  });

  test('classic protection and rulesets add up, and what was read holds when the rest cannot be', async () => {
    const { github, say } = await hosted();
    github.protect('main', { pullRequest: true, by: 'ruleset' });
    github.classic.set('main', { lock_branch: ON });
    expect(await say(REVERT)).toMatchObject(refused('main is locked'));
    github.rulesets[0] = { include: ['refs/heads/main'], rules: ['required_signatures'] };
    github.failNext('GET /protection', 403);
    expect(await say(REVERT)).toMatchObject(proposed(/treat main as protected[\s\S]*signed/));
  });

  test('one that is not ours to push arrives as a pull request', async () => {
    const { world, github, say } = await hosted();
    const main = world.sh('git rev-parse main');
    github.classic.set('main', only({}));
    await say(REVERT);
    expect((await say('yes')).text).toMatch('Opened pull request #1');
    expect(world.snapshot().origin['refs/heads/main']).toBe(main);
  });
});

describe('other changes to a branch', () => {
  test('a locked one is not offered a revert that would be refused too', async () => {
    const { github, say } = await hosted();
    github.classic.set('topic', { lock_branch: ON });
    for (const request of ['undo the last commit on topic', 'delete the branch topic'])
      expect(await say(request)).toMatchObject(refused('topic is locked'));
  });

  test('rules on content alone leave it free to be rewritten or deleted', async () => {
    const { github, say } = await hosted();
    github.rulesets.push({ rules: ['required_signatures', 'required_linear_history'] });
    expect(await say('undo the last commit on topic')).toMatchObject(pushed('topic'));
    expect(await say('squash the last 2 commits on topic')).toMatchObject(refused('only signed commits for topic'));
  });

  test.each(['classic', 'ruleset'])('linear history, by %s, stops a merge commit and no squash', async (by) => {
    const { github, say } = await hosted(DIVERGED);
    if (by === 'classic') github.classic.set('main', { required_linear_history: ON });
    else github.rulesets.push({ rules: ['required_linear_history'] });
    expect(await say('merge topic into main')).toMatchObject(
      refused(/no merge commits for main[\s\S]*Rebase or squash/),
    );
    expect(await say('squash merge topic into main')).toMatchObject(pushed('main'));
  });

  test('an update is judged by all that the branch gains, and a new branch only by what is new to the host', async () => {
    const { github, say } = await hosted();
    github.rulesets.push({ rules: ['required_signatures'] });
    expect(await say('merge topic into main')).toMatchObject(refused(/Not signed: .*button.*tracing.*form/));
    expect(await say('create a branch called spare from topic')).toMatchObject(pushed('spare'));
  });

  test.each<[FakeRuleset, object]>([
    [{ rules: ['creation'] }, refused('only chosen people create spare')],
    [{ rules: ['creation'], canBypass: 'always' }, pushed('spare')],
    [{ rules: ['creation'], exclude: ['refs/heads/spare'] }, pushed('spare')],
    [{ rules: ['deletion'] }, pushed('spare', 'cannot undo making it')],
    [
      { rules: [rule('branch_name_pattern', { operator: 'starts_with', pattern: 'team/' })] },
      refused('start with "team/"'),
    ],
    [{ rules: ['required_status_checks'] }, refused('has not seen this one')],
    [{ rules: [rule('required_status_checks', { do_not_enforce_on_create: true })] }, { pushes: ['spare'] }],
  ])('a new one under %j', async (ruleset, expected) => {
    const { github, say } = await checkout("git switch -qc spare; save a.txt 'Add a'");
    github.rulesets.push(ruleset);
    expect(await say('push')).toMatchObject(expected);
  });

  test('a new one is still pushed when the rules cannot be read', async () => {
    const { github, say } = await checkout("git switch -qc spare; save a.txt 'Add a'");
    github.failNext('GET /rules/', 401);
    expect(await say('push')).toMatchObject(
      pushed('spare', /^(?![\s\S]*protected)[\s\S]*the host may refuse the push/),
    );
  });
});

describe('in a checkout', () => {
  test('commits that approval will sign count as signed, and arrive so', async () => {
    const { world, github, say } = await checkout('');
    github.rulesets.push({ rules: ['required_signatures'] });
    const request = 'revert the last commit, then push';
    expect(await say(request)).toMatchObject(refused(/Not signed[\s\S]*commit.gpgSign/));
    world.sh(SIGNING);
    expect(await say(request)).toMatchObject(pushed('main'));
    await say('yes');
    expect(world.sh('git -C ../origin.git cat-file commit main')).toMatch(/gpgsig[\s\S]*Revert/);
  });

  test('turning signing on does not sign the commits that exist', async () => {
    const { github, say } = await checkout(`save a.txt 'Add a'; ${SIGNING}; save b.txt 'Add b'`);
    github.classic.set('main', { required_signatures: ON });
    expect(await say('push')).toMatchObject(refused(/Not signed: \w+ "Add a"\s/));
  });

  test("a message is not held against a rule before the user's hook has seen it", async () => {
    const { world, github, say } = await checkout('echo a >a.txt; git add a.txt');
    github.rulesets.push({ rules: [rule('commit_message_pattern', { operator: 'contains', pattern: 'Ticket' })] });
    const request = 'commit with the message "Add a", then push';
    expect(await say(request)).toMatchObject(refused('must contain "Ticket"'));
    world.sh('mkdir -p .git/hooks');
    fs.writeFileSync(path.join(world.checkout, '.git/hooks/commit-msg'), '#!/bin/sh\necho Ticket >>"$1"', {
      mode: 0o755,
    });
    expect(await say(request)).toMatchObject(pushed('main', 'cannot check'));
  });

  test.each([
    [rule('max_file_size', { max_file_size: 1 }), refused('at most 1 MB, which rules out deep/er/big.bin')],
    [rule('max_file_size', { max_file_size: 2 }), pushed('main')],
    [rule('max_file_path_length', { max_file_path_length: 14 }), refused('rules out deep/er/big.bin')],
    [rule('max_file_path_length', { max_file_path_length: 15 }), pushed('main')],
    [rule('file_extension_restriction', { restricted_file_extensions: ['*.bin'] }), refused('not end with ".bin"')],
    [rule('file_path_restriction', { restricted_file_paths: ['deep/**'] }), pushed('main', 'cannot check')],
  ])('a file that a later commit deletes, under %j', async (given, expected) => {
    const { github, say } = await checkout(`mkdir -p deep/er; head -c 1048577 /dev/zero >deep/er/big.bin
      git add deep; git commit -qm 'Add it'; git rm -qr deep; git commit -qm 'Delete it'`);
    github.rulesets.push({ target: 'push', rules: [given] });
    expect(await say('push')).toMatchObject(expected);
  });

  test('the rules follow where the push goes, not the name of the remote', async () => {
    const { world, github, say } = await checkout("save a.txt 'Add a'; git clone -q --bare ../origin.git ../fork.git");
    github.classic.set('main', { lock_branch: ON });
    world.sh(`git remote add second ${github.url}; git fetch -q second`);
    expect(await say('push main to second')).toMatchObject(refused('main is locked'));
    world.sh('git config remote.origin.pushUrl "$PWD/../fork.git"');
    expect((await say('push main to origin')).kind).toBe('plan');
  });
});

describe('tags', () => {
  const TAG = 'tag main as v2.0';
  const DELETE = 'delete the tag v1.0';
  const tagged = () => hosted('git tag -am One v1.0 main~; git push -q origin v1.0');

  test.each<[string, Omit<FakeRuleset, 'target'>, object]>([
    [TAG, { rules: ['creation'], include: ['refs/tags/v*'] }, refused('only chosen people create the tag v2.0')],
    [TAG, { rules: ['creation'], include: ['refs/tags/release-*'] }, pushed('v2.0')],
    [TAG, { rules: ['creation'], exclude: ['refs/tags/v2*'] }, pushed('v2.0')],
    [TAG, { rules: ['creation'], enforcement: 'evaluate' }, pushed('v2.0')],
    [TAG, { rules: ['creation'], canBypass: 'always' }, pushed('v2.0')],
    [TAG, { rules: ['update', 'non_fast_forward', 'required_signatures'] }, pushed('v2.0')],
    [TAG, { rules: ['deletion'] }, pushed('v2.0', 'cannot undo making it')],
    [TAG, { rules: ['required_status_checks'] }, pushed('v2.0', 'has passed its checks')],
    [
      TAG,
      { rules: [rule('tag_name_pattern', { operator: 'regex', pattern: '^v\\d+\\.\\d+\\.\\d+$' })] },
      refused('rules out v2.0'),
    ],
    [DELETE, { rules: ['deletion'] }, refused('only chosen people delete the tag v1.0')],
    [DELETE, { rules: ['deletion'], canBypass: 'always' }, pushed('v1.0')],
    [DELETE, { rules: ['creation', 'non_fast_forward'] }, pushed('v1.0')],
    [
      'delete the tag v1.0, then tag main as v1.0',
      { rules: ['update'] },
      refused('only chosen people move the tag v1.0'),
    ],
    [
      'delete the tag v1.0, then tag main~2 as v1.0',
      { rules: ['non_fast_forward'] },
      refused('only chosen people move the tag v1.0'),
    ],
  ])('"%s" under %j', async (request, ruleset, expected) => {
    const { github, say } = await tagged();
    github.rulesets.push({ target: 'tag', ...ruleset });
    expect(await say(request)).toMatchObject(expected);
  });

  test('rules for branches do not hold for them, and unread rules are a caveat', async () => {
    const { github, say } = await tagged();
    github.rulesets.push({ rules: ['creation'] });
    expect(await say(TAG)).toMatchObject(pushed('v2.0'));
    github.failNext('GET /rulesets', 403);
    expect(await say(TAG)).toMatchObject(pushed('v2.0', /Metadata: read.*may refuse/));
  });
});

test.each([
  ['7', []],
  ['Iv1.seven', []],
  ['8', [{ kind: 'reserved', action: 'update', isCertain: true }]],
])('the App %s is looked for among the Apps that may push, and in no team', async (appId, limits) => {
  const github = await fakeGitHub(World.create());
  github.classic.set('main', only({ apps: [{ id: 7, client_id: 'Iv1.seven' }], teams: [{ slug: 'core' }] }));
  github.account.teams.push('core');
  const location = { api: github.variables.GITHUB_API_URL, hostname: '127.0.0.1', owner: 'acme', repo: 'shop' };
  const client = await connect(location, { token: TOKEN });
  expect((await classicRules({ ...client, appId }, 'main')).limits).toEqual(limits);
});

describe('the preview says what was too much to check', () => {
  test('of commits', async () => {
    const { github, say } = await checkout(`{ for n in $(seq 1001); do
      printf 'commit refs/heads/long\\ncommitter Me <${ME}> 1800000000 +0000\\ndata 0\\n'
      [ $n != 1 ] || echo 'from refs/heads/main'
    done; } | git fast-import --quiet; git switch -q long`);
    github.rulesets.push({ rules: ['required_linear_history'] });
    expect(await say('push')).toMatchObject(pushed('long', 'only the newest 1,000 commits'));
  });

  test('of branches', async () => {
    const { say } = await hosted('for n in $(seq 10 30); do git branch done-$n main~; done; git push -q origin --all');
    expect(await say('delete all merged branches')).toMatchObject({
      kind: 'plan',
      text: saying(/did not read the host's rules for done-\d+\s/),
    });
  });
});

test('the command refuses a locked branch, and pushes nothing', async () => {
  const world = World.create();
  const [github, before] = [await fakeGitHub(world), world.snapshot().origin];
  github.classic.set('main', { lock_branch: ON });
  const { stdout } = await start(world, ['--remote', github.url, '--json', '--yes', REVERT], github.variables).ended;
  expect([JSON.parse(stdout), world.snapshot().origin]).toMatchObject([refused('main is locked'), before]);
});
