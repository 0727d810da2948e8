import { spawnSync } from 'node:child_process';
import { describe, expect, test, vi } from 'vitest';
import { hook } from '../support/hooks.js';
import { answerTo, refusalOf, thereAndBack } from '../support/round-trip.js';
import { DIRTY, PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

const SSH_SIGNING = `ssh-keygen -q -t ed25519 -N '' -f ../key; echo "* $(cat ../key.pub)" >../signers
  git config gpg.format ssh; git config user.signingKey ../key; git config gpg.ssh.allowedSignersFile ../signers
  git config commit.gpgSign true`;
const STAGED = 'echo new >new.txt; git add new.txt';
const COMMIT = 'commit with the message "Add new"';
const LATIN_1 = String.raw`git config i18n.commitEncoding ISO-8859-1; git config i18n.logOutputEncoding UTF-8
  git config user.name $'Ren\xe9'; git switch -qc topic
  save one.txt 'Add one'; save two.txt $'Caf\xe9'; save three.txt $'Th\xe9'`;

describe('legacy encodings', () => {
  test.each([
    ['unsigned', ''],
    ['signed', SSH_SIGNING],
  ])('messages and names read the same after a rewrite, %s', async (_, signing) => {
    const world = World.create(`${LATIN_1}; ${signing}`);
    expect(await answerTo(world, 'show the last commit')).toMatch(/by René.*Thé/s);
    await world.carryOut('reword HEAD~1 to "Crème"');
    world.sh(STAGED);
    await world.carryOut('commit with the message "Brûlée"');
    expect(world.sh("git log -3 --format='%s %an %cn'")).toBe('Brûlée René René\nThé René René\nCrème René René');
  });
});

describe('signing', () => {
  test('every commit of a rewrite is signed with SSH, and a failing signer changes nothing', async () => {
    const world = World.create(`${TOPIC}; ${SSH_SIGNING}`);
    await thereAndBack(world, 'reword HEAD~2 to "Add a form"', () =>
      expect(world.sh("git log --format='%G? %s' main..")).toBe('G Add the button\nG Add tracing\nG Add a form'),
    );
    world.sh('rm ../key');
    expect(await refusalOf(world, 'squash the last 2 commits')).toMatch('could not sign');
  });

  test.runIf(spawnSync('gpg', ['--version']).status === 0)('with GPG', async () => {
    const world = World.create(`${TOPIC}; git config commit.gpgSign true; mkdir -m 700 ../gpg`);
    vi.stubEnv('GNUPGHOME', `${world.root}/gpg`);
    try {
      world.sh("gpg --batch --quiet --passphrase '' --quick-generate-key 'Me <me@example.com>' ed25519");
      await world.carryOut('reword HEAD~1 to "Trace"');
      expect(world.sh('git log --format=%G? main..')).toBe('G\nG\nN');
    } finally {
      world.sh('gpgconf --kill gpg-agent');
      vi.unstubAllEnvs();
    }
  });

  test('the preview says where a signature is lost', async () => {
    const world = World.create(`${SSH_SIGNING}; ${PUSHED_TOPIC}; git config commit.gpgSign false`);
    expect((await world.preview('reword HEAD~1 to "Trace"')).text).toMatch('their copies will not be');
  });

  test.each([
    ['tag.gpgSign', 'tag this as v1 with the message "One"', 'One'],
    ['tag.gpgSign', 'tag this as v1', 'v1'],
    ['tag.forceSignAnnotated', 'tag this as v1 with the message "#1"', '#1'],
  ])('under %s, %s makes a signed tag', async (key, words, subject) => {
    const world = World.create(`${SSH_SIGNING}; git config ${key} true`);
    await thereAndBack(world, words, () =>
      expect(world.sh("git verify-tag v1; git tag --format='%(subject) %(*objectname)'")).toBe(
        `${subject} ${world.sh('git rev-parse HEAD')}`,
      ),
    );
    world.sh('rm ../key');
    expect(await refusalOf(world, words)).toMatch('could not sign the tag');
  });

  test('a tag on a commit of the same plan follows it to its signed id', async () => {
    const world = World.create(`${SSH_SIGNING}; ${STAGED}`);
    await world.carryOut(`${COMMIT}, then tag it as v1 with the message "One"`);
    expect(world.sh("git log -1 --format='%G? %D' v1")).toBe('G HEAD -> main, tag: v1');
  });

  test('merge.verifySignatures lets only a signed commit be merged', async () => {
    const world = World.create(`${TOPIC}; ${SSH_SIGNING}; git switch -q main; git config merge.verifySignatures true`);
    expect(await refusalOf(world, 'merge topic')).toMatch('no signature that git trusts');
    world.sh('git switch -q topic; git commit -q --amend --no-edit; git switch -q main');
    expect((await world.carryOut('merge topic')).text).toMatch('fast-forward');
  });
});

describe('hooks', () => {
  test.each(['pre-commit', 'commit-msg'])('a failing %s under core.hooksPath stops the commit', async (name) => {
    const body = String.raw`seq 20; printf '\033[31mNo tabs, please\033[0m\n'; exit 1`;
    const world = World.create(`${STAGED}; git config core.hooksPath ../hooks; ${hook(name, body, '../hooks')}`);
    expect(await refusalOf(world, COMMIT)).toMatch(new RegExp(`${name} hook stopped.*\nNo tabs, please\n`, 's'));
  });

  test('what a formatter changes is kept, and is committed only once it has been previewed', async () => {
    const world = World.create(`${STAGED}; ${hook('pre-commit', 'echo tidy >new.txt; git add new.txt')}`);
    const { refs } = world.snapshot();
    await expect(world.carryOut(COMMIT)).rejects.toThrow('A hook changed what was to be committed');
    expect([world.snapshot().refs, world.sh('git show :new.txt; cat new.txt')]).toEqual([refs, 'new\ntidy']);
    world.sh('git add new.txt');
    await world.carryOut(COMMIT);
    expect(world.sh('git show HEAD:new.txt')).toBe('tidy');
  });

  test('a Change-Id is added once, and survives a new subject', async () => {
    const gerrit = String.raw`grep -q ^Change-Id: "$1" || printf '\n\nChange-Id: I%s\n\n' $(git hash-object "$1") >>"$1"`;
    const world = World.create(`${STAGED}; ${hook('commit-msg', gerrit)}`);
    const message = () => world.sh('git log -1 --format=%B.');
    await world.carryOut(COMMIT);
    const first = message();
    expect(first).toMatch(/^Add new\n\nChange-Id: I\w{40}\n\.$/);
    await world.carryOut(['change the last commit message to "Add more"', '1']);
    expect(message()).toBe(first.replace('Add new', 'Add more'));
  });

  test('a hook that empties the message stops the commit', async () => {
    const world = World.create(`${STAGED}; ${hook('commit-msg', ': >"$1"')}`);
    expect(await refusalOf(world, COMMIT)).toMatch('left the message empty');
  });
});

describe('config that changes what git prints or does', () => {
  const SETTINGS = `color.ui=always color.diff=always log.showSignature=true format.pretty=oneline core.quotePath=true
    diff.external=false diff.noprefix=true diff.mnemonicPrefix=true diff.relative=true diff.renames=copies diff.context=0
    diff.orderFile=README.md status.short=true status.branch=true status.showStash=true status.showUntrackedFiles=no
    log.follow=true log.decorate=full log.date=relative log.abbrevCommit=true log.showRoot=false core.abbrev=4
    i18n.logOutputEncoding=UTF-16 blame.showEmail=true blame.ignoreRevsFile=missing column.ui=always core.pager=false
    core.logAllRefUpdates=false alias.status=!false alias.hook=!false grep.patternType=fixed`;
  const CONFIGURE = `for pair in ${SETTINGS.replace(/\s+/g, ' ')}; do git config "\${pair%%=*}" "\${pair#*=}"; done`;
  const GIVEN = `${SSH_SIGNING}; ${PUSHED_TOPIC}; save café.txt 'Add café'; git config commit.gpgSign false
    git tag v1; echo aside >>lines.txt; git stash -q; ${DIRTY}`;

  test('changes no answer', async () => {
    const plain = World.create(GIVEN);
    const configured = plain.twin();
    configured.sh(CONFIGURE);
    const questions = `git status, git log, git log -- café.txt, git diff, git diff --staged, git show, blame README.md,
      git branch -a, git tag, git reflog, git stash list, git stash show, git fetch, what is the staging area?,
      what is a merge commit?, git bisect start`;
    for (const words of questions.split(/,\s+/)) {
      const [expected, got] = await Promise.all([plain.say(words), configured.say(words)]);
      const timeless = (text: string) => text.replace(/just now|\d+ \w+ ago/g, '');
      expect(['answer', 'question'], `${words}: ${expected.text}`).toContain(expected.kind);
      expect(timeless(got.text), words).toBe(timeless(expected.text));
    }
  });

  test('changes no result', async () => {
    const plain = World.create(GIVEN);
    const configured = plain.twin();
    configured.sh(CONFIGURE);
    const requests = [
      'stash everything',
      'drop HEAD~2',
      'undo that',
      'pop the stash',
      'commit everything with the message "More"',
      'purge café.txt from history',
      'push',
    ];
    for (const words of requests) await Promise.all([plain.carryOut(words), configured.carryOut(words)]);
    configured.sh(`cp '${plain.checkout}/.git/config' .git/config`);
    expect(configured.likeness()).toEqual(plain.likeness());
  });
});
