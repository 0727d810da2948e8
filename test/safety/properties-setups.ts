import fc from 'fast-check';

const weighted = (weight: number, arbitrary: fc.Arbitrary<string>) => ({ weight, arbitrary });
const mostly = (usual: string[], odd: string[]) =>
  fc.oneof(weighted(4, fc.constantFrom(...usual)), weighted(1, fc.constantFrom(...odd)));

// The odd names are also a revision, a pattern, an option, a tag, or a part of a refspec.
const file = mostly(
  ['lines.txt', 'lines.txt', 'README.md', 'src/main.js', 'notes.txt', 'docs/guide.md'],
  ['HEAD~1', 'HEAD~2', 'HEAD~', 'HEAD', 'topic', 'l\\[i\\]nes.txt', './-f', 'my\\ notes'],
);
const branch = mostly(['main', 'topic', 'spike'], ['+urgent', 'v1.0', 'tag']);
const line = fc.constantFrom(1, 5, 5, 9);
const word = fc.constantFrom('apple', 'brick', 'cloud', 'delta', 'ember', 'frost', 'grape', 'hazel');

/** Changes one line, or adds one to a file that is short or missing. Two edits may merge or clash. */
const EDIT = `edit() {
  [ -d "\${1%/*}" ] || [ "\${1%/*}" = "$1" ] || mkdir "\${1%/*}"
  local rows=(); [ ! -f "$1" ] || mapfile -t rows <"$1"; rows[$2 - 1]=$3; printf '%s\\n' "\${rows[@]}" >"$1"
}
commit() { git add -A; git commit -qm "$1"; }
tick() { now=$((now + 60)); export GIT_AUTHOR_DATE="@$now +0100" GIT_COMMITTER_DATE="@$now +0100"; }
now=$(git log -1 --format=%ct); set +e`;

const place = fc.oneof(fc.constant(['lines.txt', 5]), fc.tuple(file, line), fc.tuple(file, line));
const edit = fc.tuple(place, word).map((parts) => `edit ${parts.flat().join(' ')}`);
const commit = fc
  .tuple(edit, mostly(['Add'], ['#12 Add']), word)
  .map(([change, ...subject]) => `${change}; commit '${subject.join(' ')}'`);
const rename = fc.tuple(file, file).map(([from, to]) => `git mv ${from} ${to}`);
const swap = fc.constantFrom(
  'rm -rf src; echo flat >src',
  'rm -rf src; ln -s docs src',
  'rm -rf README.md; mkdir README.md; echo deep >README.md/index.md',
);

const historyStep = fc.oneof(
  weighted(6, commit),
  weighted(
    2,
    fc.tuple(edit, commit).map((both) => both.join('; ')),
  ),
  weighted(
    3,
    fc.tuple(branch, commit).map(([name, work]) => `git switch -q ${name} || git switch -qc ${name}; ${work}`),
  ),
  weighted(
    2,
    branch.map((name) => `git merge -q --no-ff --no-edit ${name} || commit 'Merge ${name}'`),
  ),
  weighted(
    1,
    rename.map((move) => `${move} && commit 'Rename a file'`),
  ),
  weighted(
    1,
    file.map((path) => `git rm -q ${path} && commit 'Remove a file'`),
  ),
  weighted(
    1,
    swap.map((change) => `${change}; commit 'Swap a file and a folder'`),
  ),
  weighted(1, fc.constantFrom('git tag v1.0', 'git tag -am Release v2.0', 'git tag v1.0; git push -q origin v1.0')),
  weighted(
    2,
    fc.tuple(edit, fc.constantFrom('', ' -u')).map(([change, flag]) => `${change}; git stash -q${flag}`),
  ),
  weighted(1, fc.constant('git push -qu origin topic')),
  weighted(
    1,
    commit.map((work) => `colleague eval "${work}"; git push -qu origin HEAD; git reset -q --hard HEAD~`),
  ),
  weighted(1, fc.constantFrom('git commit -q --amend -m Amended', 'git branch -qD spike', 'git stash drop -q')),
);

const uncommitted = fc.oneof(
  weighted(3, edit),
  weighted(
    2,
    edit.map((change) => `${change}; git add -A`),
  ),
  weighted(
    2,
    fc.tuple(file, word).map(([path, text]) => `edit ${path} 1 ${text}; git add ${path}; edit ${path} 9 ${text}`),
  ),
  weighted(1, fc.constant('echo loose >loose.txt')),
  weighted(1, fc.constant("echo '*.log' >.git/info/exclude; echo noise >debug.log")),
  weighted(
    2,
    fc
      .tuple(fc.constantFrom('rm', 'git rm -q', 'git rm -q --cached', 'chmod +x'), file)
      .map((parts) => parts.join(' ')),
  ),
  weighted(1, rename),
  weighted(
    1,
    fc.tuple(swap, fc.constantFrom('', '; git add -A')).map((parts) => parts.join('')),
  ),
);

/** Plain git, which stops halfway if the two branches clash. */
const attempt = fc.constantFrom('merge --no-edit main', 'rebase main', 'cherry-pick ..main', 'stash pop');
const lastStep = fc.oneof(
  weighted(
    4,
    fc
      .constantFrom('topic', 'topic', 'topic', 'main', 'main', 'spike', '--detach', '-C +urgent', '-C v1.0')
      .map((name) => `git switch -q ${name}`),
  ),
  // A branch that is not born yet, or so young that requests reach its root.
  weighted(
    1,
    fc
      .tuple(fc.constantFrom('checkout', 'switch'), fc.array(commit, { maxLength: 3 }))
      .map(([verb, commits]) => [`git ${verb} -q --orphan young`, ...commits].join('; tick; ')),
  ),
  weighted(
    1,
    attempt.map(
      (command) =>
        `git switch -q main; edit lines.txt 5 clash; commit Clash; git switch -q topic; edit lines.txt 5 other; commit Other; git ${command}`,
    ),
  ),
);

/** Shell for a `World`: a history on two or three branches, then uncommitted work. A step that cannot be done is skipped. */
export const setups = fc
  .tuple(
    fc.array(commit, { minLength: 1, maxLength: 2 }),
    commit,
    fc.array(historyStep, { maxLength: 7 }),
    lastStep,
    fc.array(uncommitted, { maxLength: 3 }),
    mostly(['true'], ['git config commit.cleanup strip', 'git config commit.cleanup verbatim']),
  )
  .map(([onTopic, onMain, history, last, work, setting]) => {
    const steps = ['git switch -qc topic', ...onTopic, 'git switch -q main', onMain, 'git switch -q topic', ...history];
    return [EDIT, ...[...steps, last].map((step) => `tick; ${step}`), ...work, setting].join('\n');
  });
