import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import {
  type Bot,
  type Input,
  openCheckout,
  openRemote,
  type RequestName,
  renderBlocks,
  type StepInput,
} from '../../src/index.js';

export const ME = 'me@example.com';

/** A request without words, or what is typed: a sentence, or the answer to a question. */
export type Said = string | Input;

export function ask<Name extends RequestName>(name: Name, args?: Extract<StepInput, { name: Name }>['args']) {
  return { type: 'request', steps: [{ name, args } as StepInput] } as const;
}

/** Several requests as one plan. */
export const together = (...requests: ReturnType<typeof ask>[]) =>
  ({ type: 'request', steps: requests.flatMap(({ steps }) => steps) }) as const;

export const UNDO = ask('undo_operation');
export const REDO = ask('redo');

export const inWords = (said: Said | Said[]) => JSON.stringify(said);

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
const START = `git init --quiet --template= --bare --initial-branch=main ../origin.git
git init --quiet --template= --initial-branch=main
mkdir .git/hooks .git/info ../origin.git/hooks
git config core.checkStat minimal; git config core.trustCtime false
git remote add origin ../origin.git
save README.md 'Begin'; save lines.txt 'Add lines' '1\\n2\\n3\\n4\\n5\\n6\\n7\\n8\\n9\\n'; save src/main.js 'Add main'
git push --quiet --set-upstream origin main; git remote set-head origin main`;

const LIST_REFS = "git for-each-ref --format='%(refname) %(objectname)' refs/heads refs/tags";
const PAUSE_MARKERS = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply', 'sequencer'];

function bash(folder: string, script: string) {
  const run = spawnSync('bash', ['-c', SHELL_HELPERS + script], { cwd: folder, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`${script}\nfailed: ${run.stdout}${run.stderr}`);
  return run.stdout.trimEnd();
}

/** Built once for each test file, and copied. Its config lets git trust the copies' file times. */
function startingPoint() {
  const root = path.join(os.homedir(), 'starting-point');
  if (!fs.existsSync(root)) {
    fs.mkdirSync(path.join(root, 'checkout'), { recursive: true });
    bash(path.join(root, 'checkout'), START);
  }
  return root;
}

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
    if (start) execFileSync('cp', ['-a', `${startingPoint()}/.`, world.root]);
    else fs.mkdirSync(world.checkout);
    if (script) world.sh(script);
    return world;
  }

  twin() {
    const twin = new World();
    execFileSync('cp', ['-a', `${this.root}/.`, twin.root]);
    return twin;
  }

  sh(script: string) {
    return bash(this.checkout, script);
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
  async say(said: Said, { hosted = false } = {}) {
    const input: Input = typeof said === 'string' ? { type: 'text', text: said } : said;
    const reply = await (await this.bot(hosted)).handle({ conversation: 'test', input });
    return {
      ...reply,
      text: [renderBlocks(reply.blocks, { width: 400 }), ...reply.choices.map(({ label }) => label)].join('\n'),
    };
  }

  /** Says each in turn, and approves the plan that the last one gives. */
  async carryOut(words: Said | Said[], options: { hosted?: boolean } = {}) {
    const preview = await this.preview(words, options);
    const done = await this.say({ type: 'approve', planId: preview.plan.id }, options);
    if (done.kind !== 'done') throw new Error(`approving ${inWords(words)} gave ${done.kind}: ${done.text}`);
    return done;
  }

  /** Says each in turn; the last must give a plan. */
  async preview(words: Said | Said[], options: { hosted?: boolean } = {}) {
    const [first = '', ...answers] = [words].flat();
    let reply = await this.say(first, options);
    for (const answer of answers) reply = await this.say(answer, options);
    if (reply.kind !== 'plan' || !reply.plan) throw new Error(`${inWords(words)} gave ${reply.kind}: ${reply.text}`);
    return { ...reply, plan: reply.plan };
  }

  /** All that a user could miss, with exact ids. */
  snapshot() {
    const [refs, origin, status, index, stashes, head = '', rootRefs = ''] = this.outputs([
      LIST_REFS,
      `cd ../origin.git && ${LIST_REFS}`,
      'git --no-optional-locks status --porcelain --no-renames --untracked-files=all',
      'git ls-files --stage -v',
      "git log --walk-reflogs --no-show-signature --format='%H %T %gs' refs/stash",
      'git symbolic-ref -q HEAD || git rev-parse HEAD',
      'test -d .git/reftable && git for-each-ref --include-root-refs --format="%(refname)"',
    ]);
    const gitDir = path.join(this.checkout, '.git');
    const byName = (rows = ''): Record<string, string> =>
      Object.fromEntries(rows ? rows.split('\n').map((row) => row.split(' ')) : []);
    return {
      refs: byName(refs),
      origin: byName(origin),
      head,
      index,
      status,
      files: filesUnder(Buffer.from(this.checkout)),
      stashes: stashes ?? '',
      config: settingsIn(this.read('.git/config')),
      paused: PAUSE_MARKERS.filter(
        (name) => fs.existsSync(path.join(gitDir, name)) || rootRefs.split('\n').includes(name),
      ),
    };
  }

  /** As `snapshot`, but a commit is known by its tree, author, message and ancestry, not by when it was made. */
  likeness({ messages = true } = {}, exact = this.snapshot()) {
    const log = `git log -z --topo-order --reverse --no-show-signature --format='%H %P %D%n%T %an <%ae>${messages ? ' %B' : ''}' --decorate=full --branches --tags --ignore-missing HEAD`;
    const [own = '', origin = ''] = this.outputs([log, `cd ../origin.git && ${log}`]);
    const describe = (output: string, names: string[]) => {
      const byId = new Map<string, string>();
      const byName = new Map<string, string>();
      for (const record of output.split('\0').filter(Boolean)) {
        const [header = '', ...facts] = record.split('\n');
        const [id = '', ...rest] = header.split(/,? /);
        const parents = rest.flatMap((word) => byId.get(word) ?? []);
        byId.set(
          id,
          `${facts.join(' ').slice(41)} ${createHash('sha1')
            .update([...facts, ...parents].join())
            .digest('hex')}`,
        );
        for (const word of rest) byName.set(word, byId.get(id) ?? '');
      }
      return Object.fromEntries(names.map((name) => [name, byName.get(name)]));
    };
    return {
      ...exact,
      refs: describe(own, [...Object.keys(exact.refs), 'HEAD']),
      origin: describe(origin, Object.keys(exact.origin)),
      head: exact.head.startsWith('refs/') ? exact.head : 'detached',
      stashes: exact.stashes.split('\n').map((row) => row.split(' ')[1]),
    };
  }

  /** One shell for several commands, because starting a process from a test is slow. */
  private outputs(commands: string[]) {
    const script = commands.map((command) => `(${command}) 2>/dev/null; printf '\\1'`).join('\n');
    return spawnSync('sh', ['-c', script], { cwd: this.checkout, encoding: 'latin1' })
      .stdout.split('\u0001')
      .map((output) => output.trimEnd());
  }
}

/** Order and empty sections mean nothing to git. */
function settingsIn(config: string) {
  return config
    .split(/^(?=\[)/m)
    .flatMap((section) => {
      const [header, ...lines] = section.trim().split('\n');
      return lines.map((line) => `${header} ${line.trim()}`);
    })
    .sort();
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
