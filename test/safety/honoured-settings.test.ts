import { describe, expect, test } from 'vitest';
import { checkRecipe } from '../support/check-recipe.js';
import { hook } from '../support/hooks.js';
import { refusalOf } from '../support/round-trip.js';
import { TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

const DIVERGED = `${TOPIC}; git switch -q main; save docs.md Docs; git switch -q topic`;
const CLASHING =
  'git switch -qc topic; save lines.txt Ours; git switch -q main; save lines.txt Theirs; git switch -q topic';
const RESOLVE = 'echo both >lines.txt; git add -u';
const BY_HAND = 'Start it, and I will resolve the conflict by hand';

describe('notes', () => {
  const NOTED = `${DIVERGED}; git notes add -m One HEAD~2; git notes add -m Two HEAD~1; git notes --ref=ci add -m Green HEAD`;
  const ALL = "git config notes.rewriteRef 'refs/notes/*'";
  const notesOf = (world: World) => world.sh("git log --notes='*' --format='%N' main..");
  const SQUASH = `GIT_SEQUENCE_EDITOR="sed -i '2,3s/^pick/squash/'" git rebase -qi HEAD~3`;

  test.each([
    ['', 'rebase onto main', 'git rebase -q main'],
    [ALL, 'rebase onto main', 'git rebase -q main'],
    ['git config notes.rewriteRef refs/notes/ci', 'reword HEAD to "Other"', 'git commit -q --amend -m Other'],
    [`${ALL}; git config notes.rewrite.rebase false`, 'rebase onto main', 'git rebase -q main'],
    [ALL, 'squash the last 3 commits', SQUASH],
    [`${ALL}; git config notes.rewriteMode overwrite; git notes add -m Three`, 'squash the last 3 commits', SQUASH],
    [ALL, 'drop HEAD~1', 'git rebase -q --onto HEAD~2 HEAD~1'],
    [ALL, 'swap the last two commits', `GIT_SEQUENCE_EDITOR="sed -i '1{h;d};2G'" git rebase -qi HEAD~2`],
    [
      `${ALL}; ${hook('commit-msg', 'echo Trailer: 1 >>"$1"')}`,
      'reword HEAD to "Other"',
      'git commit -q --amend -m Other',
    ],
  ])('follow as in git, and an undo takes the copies back: %#', async (settings, words, likeGit) => {
    const world = World.create(`${NOTED}\n${settings}`);
    const [byGit, before] = [world.twin(), world.sh('git for-each-ref refs/notes')];
    byGit.sh(likeGit);
    await world.carryOut(words);
    expect(notesOf(world)).toBe(notesOf(byGit));
    await world.carryOut('undo that');
    expect(world.sh('git for-each-ref refs/notes')).toBe(before);
    await world.carryOut('redo');
    expect(notesOf(world)).toBe(notesOf(byGit));
  });

  test('are found in a tree that git has split into folders', async () => {
    const many = 'for n in $(seq 120); do git notes add -m x $(echo $n | git hash-object -w --stdin); done';
    const world = World.create(`${NOTED}; ${ALL}; ${many}`);
    expect(world.sh('git ls-tree refs/notes/commits')).toMatch(' tree ');
    const before = notesOf(world);
    await world.carryOut('rebase onto main');
    expect(notesOf(world)).toBe(before);
  });
});

describe('rerere', () => {
  const ON = 'git config rerere.enabled true';
  const LEARN = `git merge main || true; ${RESOLVE}; git commit -q --no-edit; git reset -q --hard HEAD~`;

  test.each(['merge main into topic', 'rebase onto main'])('offers what git recorded first: %s', async (words) => {
    const { world } = await checkRecipe({
      given: `${ON}; ${CLASHING}; ${LEARN}`,
      say: [words, '1'],
      likeGit: words.startsWith('merge')
        ? 'git merge main || git commit -qa --no-edit --cleanup=strip'
        : 'git rebase main || { git add -u; git rebase --continue; }',
      mentions: ['as git recorded it before: lines.txt'],
    });
    expect(world.read('lines.txt')).toBe('both\n');
  });

  test('leaves the cache alone in a preview, and offers nothing once it is off', async () => {
    const world = World.create(`${ON}; ${CLASHING}`);
    await world.preview(['merge main into topic', BY_HAND]);
    expect(world.sh('find .git -path "*rr-cache/*" -o -name MERGE_RR -size +0')).toBe('');
    world.sh(`${LEARN}; git config rerere.enabled false`);
    expect((await world.say('merge main into topic')).text).not.toMatch('recorded');
  });

  test.each([
    ['me', 'me'],
    ['me', 'git'],
    ['git', 'me'],
  ])('learns from a merge begun by %s and finished by %s', async (begins, ends) => {
    const world = World.create(`${ON}; git config core.autocrlf true; ${CLASHING}`);
    if (begins === 'me') await world.carryOut(['merge main into topic', BY_HAND]);
    else world.sh('git merge main || true');
    world.sh(RESOLVE);
    if (ends === 'me') await world.carryOut('continue');
    else world.sh('git commit -q --no-edit');
    if (begins === ends) await world.carryOut('undo that');
    else world.sh('git reset -q --hard HEAD~');
    world.sh('git merge main || true');
    expect(world.read('lines.txt').trim()).toBe('both');
  });

  test('resolves the files that it knows where others are left to the user', async () => {
    const more = 'save README.md Mine; git switch -q main; save README.md Other; git switch -q topic';
    const world = World.create(`${ON}; git config rerere.autoUpdate true; ${CLASHING}; ${LEARN}; ${more}`);
    await world.carryOut(['merge main into topic', BY_HAND]);
    expect([world.read('lines.txt'), world.snapshot().status]).toEqual(['both\n', 'UU README.md\nM  lines.txt']);
  });
});

describe('messages', () => {
  const comments = ['core.commentChar ";"', 'core.commentChar auto', 'core.commentString //'];
  const cleanups = ['strip', 'whitespace', 'scissors', 'verbatim'].map((mode) => `commit.cleanup ${mode}`);

  test.each([...comments, ...cleanups])(
    'a merge is continued without the comments that git would drop under %s',
    async (setting) => {
      const world = World.create(
        `${CLASHING}; git config ${setting}; git config commit.status false; git merge main || true; ${RESOLVE}`,
      );
      const byGit = world.twin();
      byGit.sh('git merge --continue');
      await world.carryOut('continue');
      const message = (of: World) => of.sh('git log -1 --format=%B');
      // With `auto`, git itself keeps its list of conflicts by mistake.
      expect(message(world)).toBe(setting.endsWith('auto') ? "Merge branch 'main' into topic" : message(byGit));
    },
  );

  test('a dictated one survives a pause, a hook and commit.cleanup', async () => {
    const commenting = hook('commit-msg', String.raw`printf '\n# checked\nSeen: yes\n' >>"$1"`);
    const world = World.create(`${CLASHING}; git config commit.cleanup strip; ${commenting}`);
    await world.carryOut(['git merge main -m "#12 Join them"', BY_HAND]);
    world.sh(RESOLVE);
    await world.carryOut('continue');
    expect(world.sh('git log -1 --format=%B')).toBe('#12 Join them\n\nSeen: yes');
  });

  test('a continued cherry-pick keeps the line that -x added', async () => {
    const world = World.create(`${CLASHING}; git cherry-pick -x main || true; ${RESOLVE}`);
    await world.carryOut('continue');
    expect(world.sh('git log -1 --format=%B')).toBe(
      `Theirs\n\n(cherry picked from commit ${world.sh('git rev-parse main')})`,
    );
  });

  test("the revert of a revert has git's own subject", () =>
    checkRecipe({
      given: `${TOPIC}; git revert --no-edit HEAD`,
      say: 'revert the last commit',
      likeGit: 'git revert --no-edit HEAD',
    }));
});

describe('attributes in a merge', () => {
  const bothEdit = (
    rule: string,
    ours: string,
    theirs: string,
  ) => `save src/.gitattributes Rules '${rule}\\n'; save src/a.dat Start "$(seq -s '\\n' 9)\\n"
    git switch -qc topic; ${ours}; git commit -qam Ours; git switch -q main; ${theirs}; git commit -qam Theirs; git push -q origin main topic`;
  const UNION = bothEdit('*.dat merge=union', 'echo ours >>src/a.dat', 'echo theirs >>src/a.dat');
  const BINARY = bothEdit('*.dat binary', 'sed -i 1d src/a.dat', 'echo theirs >>src/a.dat');

  test('count in a hosted clone', () =>
    checkRecipe({
      given: UNION,
      hosted: true,
      say: 'merge main into topic',
      likeGit: 'git switch -q topic; git merge -q --no-edit main; git push -q origin topic',
    }));

  test('are those of the branch merged into, not of the one checked out', async () => {
    const world = World.create(`${UNION}; git switch -qc elsewhere main~3`);
    await world.carryOut('merge main into topic');
    expect(world.sh('git show topic:src/a.dat')).toMatch(/9\nours\ntheirs$/);
  });

  test.each([true, false])('keep a binary file whole when a side is taken, hosted: %s', async (hosted) => {
    const world = World.create(`${BINARY}; git switch -q topic`);
    await world.carryOut(['merge main into topic', '1'], { hosted });
    expect(world.sh(`git ${hosted ? '-C ../origin.git' : ''} diff main topic`)).toBe('');
  });

  test('keep it whole in a paused merge too, which is not taken as resolved for lack of markers', async () => {
    const world = World.create(`${BINARY}; git switch -q topic; git merge main || true`);
    expect(await refusalOf(world, 'continue')).toMatch('Still in conflict');
    await world.carryOut('resolve the conflict with the version from main');
    expect(world.sh('git diff main')).toBe('');
  });
});

describe('other settings', () => {
  test.each([
    [
      `${TOPIC}; git switch -q main; git config branch.main.mergeOptions --no-ff`,
      'merge topic',
      'git merge -q --no-edit topic',
    ],
    [
      `git remote add fork ../origin.git; git push -q origin HEAD~:refs/heads/old; git fetch -q fork; git config checkout.defaultRemote fork`,
      'switch to old',
      'git switch -q old',
    ],
    [
      'echo edit >>lines.txt; git add -u; git stash -q; git config stash.index true',
      'git stash pop',
      'git stash pop -q',
    ],
  ])('are followed as git does: %#', (given, say, likeGit) => checkRecipe({ given, say, likeGit }));

  test('merge.conflictStyle shapes the markers', async () => {
    const world = World.create(`${CLASHING}; git config merge.conflictStyle diff3`);
    await world.carryOut(['merge main into topic', BY_HAND]);
    expect(world.read('lines.txt')).toMatch(/<<<<<<< topic\nOurs\n\|{7} .*\n=======\nTheirs\n>>>>>>> main/);
  });

  test('core.safecrlf stops a file with mixed line endings', async () => {
    const world = World.create(
      String.raw`git config core.autocrlf true; git config core.safecrlf true; printf 'a\r\nb\n' >mixed.txt`,
    );
    expect(await refusalOf(world, 'stage mixed.txt')).toMatch(/core\.safecrlf.*mixed\.txt/);
  });

  test.each([
    ['merge.log', 'true', 'merge main into topic'],
    ['pull.twohead', 'resolve', 'merge main into topic'],
    ['branch.topic.mergeOptions', '-Xpatience', 'merge main into topic'],
    ['revert.reference', 'true', 'revert the last commit'],
    ['i18n.commitEncoding', 'ISO-8859-1', 'reword HEAD to "Other"'],
    ['checkout.guess', 'false', 'switch to old'],
  ])('%s is named where it is not honoured', async (key, value, words) => {
    const world = World.create(`${DIVERGED}; git push -q origin main:refs/heads/old`);
    expect((await world.preview(words)).text).not.toMatch('honour');
    world.sh(`git config -- ${key} ${value}`);
    expect((await world.preview(words)).text).toMatch(`I do not honour your ${key} setting`);
  });
});
