import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { printReply } from '../../adapters/terminal/output.js';
import { answerTo, checkPasted, refusalOf, thereAndBack } from '../support/round-trip.js';
import { TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

const ODD_NAMES = String.raw`names=('a b.odd' $'new\nline.odd' --force.odd '*.odd' ':(top)x.odd' $'caf\xe9.odd' 'a=~' "it's \$(touch ran)!.odd")`;
const eachOdd = (command: string) => `${ODD_NAMES}; for name in "\${names[@]}"; do ${command}; done`;
const ODD_FILES = `mkdir odd; ${eachOdd('echo first >"odd/$name"; echo first >"./$name"')}; git add .; git commit -qm 'Add odd files'`;
const ODD_EDITS = `${ODD_FILES}; ${eachOdd('echo second >>"odd/$name"; echo second >>"./$name"')}; echo spared >>README.md`;

describe('odd file names', () => {
  test.each([
    'stage everything except README.md',
    'stash everything except README.md',
    'discard my changes except README.md',
  ])('%s, and its commands pasted into bash', async (words) => {
    const world = World.create(ODD_EDITS);
    const before = world.snapshot();
    await checkPasted(world, words);
    expect(world.sh('git diff --name-only')).toBe('README.md');
    await world.carryOut('undo that');
    expect(world.snapshot()).toEqual(before);
  });

  test('a name that is also a pattern means only itself', async () => {
    const world = World.create(ODD_EDITS);
    await checkPasted(world, 'stage "*.odd"');
    expect(world.sh('git diff --cached --name-only')).toBe('*.odd');
  });

  test('are purged and restored', async () => {
    const world = World.create(`${ODD_FILES}; save later.txt 'Add more'`);
    await thereAndBack(world, 'purge odd/ from history', () => expect(world.sh('git log --oneline -- odd')).toBe(''));
    const { files } = world.snapshot();
    world.sh("git rm -qr odd; git commit -qm 'Remove them'");
    await checkPasted(world, 'restore the deleted folder odd/');
    expect(world.snapshot().files).toEqual(files);
  });

  test('are shown by diff, blame and log', async () => {
    const world = World.create(ODD_EDITS);
    expect(await answerTo(world, 'git diff')).toMatch('new\\nline.odd (modified, +1)');
    for (const name of ['odd/caf*', 'odd/new*', './--force.odd']) {
      expect(await answerTo(world, `blame "${name}"`)).toMatch(/Add odd files.*\n.*first\n.*Not committed yet/);
      expect(await answerTo(world, `git log -- "${name}"`)).toMatch(/^1 commit.*\n.*Add odd files/);
    }
  });
});

describe('odd branch names', () => {
  test('bytes that are not UTF-8', async () => {
    const world = World.create(
      String.raw`git switch -qc $'caf\xe9'; save one.txt 'Add one'; git push -qu origin HEAD; save two.txt 'Add two'`,
    );
    await thereAndBack(world, 'switch to main', () => expect(world.snapshot().head).toBe('refs/heads/main'));
    await thereAndBack(world, 'rename this branch to cafe', () =>
      expect(world.sh('git config --get-regexp "branch.caf.*remote"')).toBe('branch.cafe.remote origin'),
    );
    await world.carryOut('push');
    expect(world.snapshot().origin['refs/heads/caf\xe9']).toBe(world.sh('git rev-parse HEAD'));
  });

  test('shell syntax and a leading dash are harmless in the commands', async () => {
    const world = World.create(`git switch -qc '$(touch\${IFS}ran);x'; save one.txt 'Add one'; save two.txt 'Add two'`);
    await checkPasted(world, 'move my last commit to a new branch called other');
    world.sh('git update-ref refs/heads/--detach HEAD; git symbolic-ref HEAD refs/heads/--detach');
    await checkPasted(world, 'rename this branch to plain');
    await checkPasted(world, 'undo that');
  });

  test.each([
    ['git switch -q main', ['merge topic', 'The branch topic']],
    ['git switch -q main', 'drop the last commit on topic'],
    ['', 'move my last commit to a new branch called other'],
    ['', 'move my last commit to main'],
    ['', 'push'],
  ])('a tag and a branch of one name: %s %s', async (position, words) => {
    const world = World.create(`${TOPIC}; git tag topic HEAD~2; ${position}`);
    const tag = world.snapshot().refs['refs/tags/topic'];
    await checkPasted(world, words);
    expect(world.snapshot().refs['refs/tags/topic']).toBe(tag);
  });

  test('a detached HEAD', async () => {
    const world = World.create(`${TOPIC}; git switch -q --detach`);
    const { refs } = world.snapshot();
    await thereAndBack(world, 'squash the last 2 commits', () => {
      expect(world.sh('git rev-list --count main..HEAD')).toBe('2');
      expect(world.snapshot().refs).toEqual(refs);
    });
  });

  test('a remote not called origin, with a default branch not called main', async () => {
    const world = World.create(`git branch -m develop; git -C ../origin.git branch -m main develop
      git remote rename origin company; git fetch -qp company; git branch -qu company/develop; git remote set-head company develop
      ${TOPIC}`);
    await checkPasted(world, 'push');
    expect(world.sh('git rev-parse --abbrev-ref @{upstream}')).toBe('company/topic');
    await world.carryOut('squash all my commits on this branch');
    expect(world.sh('git rev-list --count develop..topic')).toBe('1');
    world.sh("git switch -q develop; git commit -q --amend -m 'Other words'");
    const forced = await world.say('force push');
    expect([forced.kind, forced.text]).toEqual([expect.not.stringMatching('plan'), expect.stringMatching('protected')]);
  });
});

describe('untrusted text', () => {
  test.each(['..', '.git', '.GIT'])('a commit whose tree holds %s is never written out', async (folder) => {
    const world = World.create(`blob=$(echo planted | git hash-object -w --stdin)
      inner=$(printf '100644 blob %s\\tplanted\\n' $blob | git mktree)
      tree=$( (git ls-tree HEAD; printf '040000 tree %s\\t${folder}\\n' $inner) | git mktree)
      git branch crafted $(git commit-tree -p HEAD -m 'Crafted' $tree)`);
    for (const words of ['switch to crafted', 'merge crafted', 'cherry-pick crafted'])
      expect(await refusalOf(world, words)).toMatch('leads out of the checkout or into .git');
    expect(world.sh('find .. -name planted')).toBe('');
  });

  test('no write follows a symbolic link, and no request names a file outside', async () => {
    const world = World.create('mkdir ../outside; echo theirs >../outside/main.js; rm -r src; ln -s ../outside src');
    const outside = () => fs.readFileSync(`${world.root}/outside/main.js`, 'utf8');
    for (const name of ['../outside/main.js', `${world.root}/outside/main.js`])
      expect((await world.say(`git clean -f ${name}`)).plan).toBeUndefined();
    await thereAndBack(world, 'discard my changes to src/main.js', () =>
      expect([world.read('src/main.js'), outside()]).toEqual(['Add main\n', 'theirs\n']),
    );
    expect(outside()).toBe('theirs\n');
  });

  test('no escape sequence reaches the terminal, in text, choices or JSON', async () => {
    const world = World.create(String.raw`git switch -qc $'topic\xc2\x9b2J'
      GIT_AUTHOR_NAME=$'Eve\e[2Jx' save $'f\e[2J.txt' $'Title \e]0;x\a \xe2\x80\xae'; echo more >>$'f\e[2J.txt'`);
    const replies = [];
    for (const words of [
      'git status',
      'git log',
      'git show',
      'git diff',
      'git branch',
      'blame "f*"',
      'git reset --hard HEAD~',
    ])
      replies.push(await world.say(words));
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    vi.stubEnv('NO_COLOR', '1');
    for (const reply of replies) for (const json of [false, true]) printReply(reply, { json });
    const printed = write.mock.calls.map(([chunk]) => String(chunk));
    write.mockRestore();
    vi.unstubAllEnvs();
    expect(printed).toHaveLength(2 * replies.length);
    for (const output of printed) {
      expect(output).toMatch('2J');
      expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  });
});
