# A parsing library: on a branch that was never pushed and is behind main, with uncommitted work and a stash.
yuki() { GIT_AUTHOR_NAME='Yuki Tanaka' GIT_AUTHOR_EMAIL=yuki@example.com "$@"; }
ben() { GIT_AUTHOR_NAME='Ben Carter' GIT_AUTHOR_EMAIL=ben@example.com "$@"; }

save .gitignore 'Ignore built wheels' 'dist/\n'
save lib/parser.py 'Add the parser'
yuki save lib/lexer.py 'Add the lexer'
git tag v0.9.0
git branch typo-fix
git switch -qc unicode
ben save lib/names.py 'Support Unicode names'
git switch -q main
next merge -q --no-ff --no-edit unicode
ben save lib/cache.py 'Cache parsed schemas'
save CHANGELOG.md 'Prepare the first release'
git tag v1.0.0
git branch stable
git branch streaming
yuki save lib/numbers.py 'Fix overflow in number parsing'
ben save tox.ini 'Require Python 3.9'

git switch -qc guide main
yuki save docs/quickstart.md 'Write the quickstart'
git switch -qc bench stable
save perf/run.py 'Measure throughput'
git push -qu origin main stable guide unicode typo-fix
git push -q origin --tags
git tag nightly main

git switch -q streaming
save lib/stream.py 'Add stream reader'
save tests/test_stream.py 'Test chunk boundaries'
save lib/trace.py 'Print tokens for debugging'
mkdir -p docs
echo 'Await it.' >docs/async.md
git add docs/async.md
save lib/aio.py 'Add async API'
save lib/empty.py 'Handle empty input'

echo 'maxsize = 128' >>lib/cache.py
git stash push -qm 'lru idea'
echo 'COMMENT = "#"' >>lib/lexer.py
git add lib/lexer.py
echo 'strict = True' >>lib/parser.py
echo 'Unreleased' >>CHANGELOG.md
echo 'parse("")' >repro.py
echo '{}' >out.json
mkdir dist
echo 'wheel' >dist/pkg.whl
