import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { type Bot, type Input, openCheckout, openRemote, renderBlocks } from '../../src/index.js';

export const ME = 'me@example.com';

/**
 * `save FILE SUBJECT [CONTENT]` writes a file (by default appending the subject) and commits it, a minute on.
 * `colleague COMMAND` runs a command as someone else.
 */
const SHELL_HELPERS = `set -e
save() {
  mkdir -p "./$(dirname -- "$1")"
  if [ $# -gt 2 ]; then printf "$3" >"./$1"; else echo "$2" >>"./$1"; fi
  git --literal-pathspecs add --force -- "$1"
  local last=$(git log -1 --format=%ct 2>/dev/null || date -d '3 hours ago' +%s)
  GIT_AUTHOR_DATE="@$((last + 60)) +0100" GIT_COMMITTER_DATE="@$((last + 60)) +0100" git commit --quiet --message "$2"
}
colleague() { GIT_AUTHOR_NAME=Colleague GIT_AUTHOR_EMAIL=colleague@example.com "$@"; }
`;

/** Three commits on main, all pushed. lines.txt has nine lines, so that two edits of it can merge. */
const START = `git init --quiet --bare --initial-branch=main ../origin.git
git init --quiet --initial-branch=main
git remote add origin ../origin.git
save README.md 'Begin'; save lines.txt 'Add lines' '1\\n2\\n3\\n4\\n5\\n6\\n7\\n8\\n9\\n'; save src/main.js 'Add main'
git push --quiet --set-upstream origin main; git remote set-head origin main`;

/** A real checkout and its origin in a temporary folder, removed when the test ends. */
export class World {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'mulligan-test-')));
  readonly checkout = path.join(this.root, 'checkout');
  readonly origin = path.join(this.root, 'origin.git');
  readonly stateDirectory = path.join(this.root, 'state');
  private readonly bots = new Map<boolean, Promise<Bot>>();

  private constructor() {
    onTestFinished(async () => {
      await this.restart();
      fs.rmSync(this.root, { recursive: true, force: true });
    });
  }

  /** With `start: false`, the script begins in an empty folder. */
  static create(script = '', { start = true } = {}) {
    const world = new World();
    fs.mkdirSync(world.checkout);
    world.sh(`${start ? START : ''}\n${script}`);
    return world;
  }

  twin() {
    const twin = new World();
    execFileSync('cp', ['-a', `${this.root}/.`, twin.root]);
    twin.sh('git update-index -q --refresh || true');
    return twin;
  }

  sh(script: string) {
    const run = spawnSync('bash', ['-c', SHELL_HELPERS + script], { cwd: this.checkout, encoding: 'utf8' });
    if (run.status !== 0) throw new Error(`${script}\nfailed: ${run.stdout}${run.stderr}`);
    return run.stdout.trimEnd();
  }

  read(file: string) {
    return fs.readFileSync(path.join(this.checkout, file), 'utf8');
  }

  bot(hosted = false) {
    const open = () =>
      hosted
        ? openRemote({ url: this.origin, email: ME, stateDirectory: this.stateDirectory })
        : openCheckout(this.checkout);
    if (!this.bots.has(hosted)) this.bots.set(hosted, open());
    return this.bots.get(hosted) as Promise<Bot>;
  }

  /** Closes the bots, so that the next message opens the journal anew. */
  async restart() {
    for (const bot of this.bots.values())
      await bot.then(
        (open) => open.close(),
        () => {},
      );
    this.bots.clear();
  }

  /** The reply, with its blocks and choices also as unwrapped `text`. */
  async say(said: string | Input, { hosted = false } = {}) {
    const input: Input = typeof said === 'string' ? { type: 'text', text: said } : said;
    const reply = await (await this.bot(hosted)).handle({ conversation: 'test', input });
    return {
      ...reply,
      text: [renderBlocks(reply.blocks, { width: 400 }), ...reply.choices.map(({ label }) => label)].join('\n'),
    };
  }

  /** Says each in turn, and approves the plan that the last one gives. */
  async carryOut(words: string | string[], options: { hosted?: boolean } = {}) {
    const preview = await this.preview(words, options);
    const done = await this.say({ type: 'approve', planId: preview.plan.id }, options);
    if (done.kind !== 'done') throw new Error(`approving "${words}" gave ${done.kind}: ${done.text}`);
    return done;
  }

  /** Says each in turn; the last must give a plan. */
  async preview(words: string | string[], options: { hosted?: boolean } = {}) {
    const [first = '', ...answers] = [words].flat();
    let reply = await this.say(first, options);
    for (const answer of answers) reply = await this.say(answer, options);
    if (reply.kind !== 'plan' || !reply.plan) throw new Error(`"${words}" gave ${reply.kind}: ${reply.text}`);
    return { ...reply, plan: reply.plan };
  }

  /** All that a user could miss, with exact ids. */
  snapshot() {
    return {
      refs: this.refsIn(this.checkout),
      origin: this.refsIn(this.origin),
      head: this.git(this.checkout, 'symbolic-ref', '-q', 'HEAD') || this.git(this.checkout, 'rev-parse', 'HEAD'),
      index: this.git(this.checkout, 'ls-files', '--stage', '-v'),
      status: this.git(this.checkout, 'status', '--porcelain', '--no-renames', '--untracked-files=all'),
      files: filesUnder(Buffer.from(this.checkout)),
      stashes: this.git(this.checkout, 'stash', 'list', '--format=%H %gs'),
      config: this.git(this.checkout, 'config', '--local', '--list').split('\n').sort(),
      paused: ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply', 'sequencer'].filter(
        (name) => fs.existsSync(path.join(this.checkout, '.git', name)),
      ),
    };
  }

  /** As `snapshot`, but a commit is known by its tree, author, message and ancestry, not by when it was made. */
  likeness({ messages = true } = {}) {
    const exact = this.snapshot();
    const describe = (folder: string, refs: Record<string, string>) =>
      Object.fromEntries(
        Object.keys(refs).map((ref) => [
          ref,
          this.git(folder, 'log', '--graph', `--format=%T %an <%ae>${messages ? ' %B' : ''}`, ref, '--'),
        ]),
      );
    return {
      ...exact,
      refs: describe(this.checkout, exact.refs),
      origin: describe(this.origin, exact.origin),
      head: exact.head.startsWith('refs/') ? exact.head : this.git(this.checkout, 'log', '--format=%T'),
      stashes: this.git(this.checkout, 'stash', 'list', '--format=%T'),
    };
  }

  private refsIn(folder: string): Record<string, string> {
    const rows = this.git(folder, 'for-each-ref', '--format=%(refname) %(objectname)', 'refs/heads', 'refs/tags');
    return Object.fromEntries(rows ? rows.split('\n').map((row) => row.split(' ')) : []);
  }

  private git(folder: string, ...args: string[]) {
    const run = spawnSync('git', ['--no-optional-locks', '-c', 'color.ui=never', ...args], {
      cwd: folder,
      encoding: 'latin1',
    });
    return (run.stdout ?? '').trimEnd();
  }
}

function filesUnder(folder: Buffer, prefix = ''): Record<string, string> {
  const found = fs.readdirSync(folder, 'buffer').flatMap((name) => {
    const [file, shown] = [Buffer.concat([folder, Buffer.from('/'), name]), prefix + name.toString('latin1')];
    const stat = fs.lstatSync(file);
    if (name.toString() === '.git') return [];
    if (stat.isDirectory()) return Object.entries(filesUnder(file, `${shown}/`));
    return [
      [
        shown,
        stat.isSymbolicLink()
          ? `link to ${fs.readlinkSync(file)}`
          : `${stat.mode & 0o100 ? 'executable ' : ''}${fs.readFileSync(file, 'latin1')}`,
      ],
    ];
  });
  return Object.fromEntries(found);
}
