import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { Problem } from '../text/problem.js';
import { decodeBytes, splitRecords } from './bytes.js';
import { Objects } from './objects.js';
import type { HashName } from './pack.js';
import { forgetPasswords } from './passwords.js';
import {
  type Environment,
  gitsWords,
  type Place,
  type RunOptions,
  type RunResult,
  runGit,
  runHookFile,
} from './process.js';
import { LARGE_BLOB_TIMEOUT_MS, STREAMING, WITHOUT_HOOKS } from './run-options.js';

interface Location {
  /** The top of the checkout, or the git folder of a bare clone. */
  root: string;
  gitDir: string;
  /** Shared by all worktrees. */
  commonDir: string;
  /** The folder the user started in, from the root, with a trailing slash unless empty. */
  prefix: string;
  hashName: HashName;
}

const NEEDS_NO_NEW_OBJECTS = new Set(['check-attr', 'config', 'ls-files', 'status', 'var']);

const READS_WHOLE_FILES = new Set(['add', 'checkout-index', 'hash-object', 'status', 'update-index']);

/** A place to run git. It holds no refs or files of its own, so it never goes stale. */
export class Repository {
  readonly objects: Objects;
  private readonly place: Place;
  private shallowCommits: ReadonlySet<string> | undefined;

  private constructor(
    readonly location: Location,
    env: Environment,
  ) {
    this.place = { directory: location.root, env };
    this.objects = new Objects(this.place, location.hashName);
  }

  static async ofCheckout(directory: string): Promise<Repository> {
    if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Problem(`There is no folder ${directory}`, 'Check the path, or run me inside your project.');
    }
    const asked = ['--show-toplevel', '--git-dir', '--git-common-dir', '--show-object-format', '--show-prefix'];
    const found = await runGit({ directory, env: {} }, ['rev-parse', '--path-format=absolute', ...asked], {
      accept: 'any',
    });
    if (found.code !== 0) throw notACheckout(path.resolve(directory), found.stderr);
    const [root = '', gitDir = '', commonDir = '', hashName, prefix = ''] = found.stdout.toString().split('\n');
    // The user's GIT_DIR and GIT_WORK_TREE may be relative to a folder that we do not run git in.
    const env = process.env.GIT_DIR || process.env.GIT_WORK_TREE ? { GIT_DIR: gitDir, GIT_WORK_TREE: root } : {};
    return new Repository({ root, gitDir, commonDir, prefix, hashName: hashName as HashName }, env);
  }

  static async ofBareClone(directory: string, env: Environment): Promise<Repository> {
    const fixed = { ...env, GIT_DIR: directory };
    const { stdout } = await runGit({ directory, env: fixed }, ['rev-parse', '--show-object-format']);
    const hashName = stdout.toString().trim() as HashName;
    return new Repository({ root: directory, gitDir: directory, commonDir: directory, prefix: '', hashName }, fixed);
  }

  async run(args: readonly string[], options?: RunOptions): Promise<RunResult> {
    if (!NEEDS_NO_NEW_OBJECTS.has(args[0] ?? '')) await this.objects.flush();
    const readsFiles = args.slice(0, 3).some((arg) => READS_WHOLE_FILES.has(arg));
    const isScratch = options?.env?.GIT_INDEX_FILE !== undefined && args[0] !== 'hook';
    return runGit(this.place, [...(readsFiles ? STREAMING : []), ...(isScratch ? WITHOUT_HOOKS : []), ...args], {
      timeoutMs: readsFiles ? LARGE_BLOB_TIMEOUT_MS : undefined,
      ...options,
    });
  }

  async runHookFile(file: string, args: readonly string[], options: RunOptions): Promise<RunResult> {
    await this.objects.flush();
    return runHookFile(this.place, file, args, options);
  }

  async text(args: readonly string[], options?: RunOptions): Promise<string> {
    return decodeBytes((await this.run(args, options)).stdout).replace(/\n$/, '');
  }

  async lines(args: readonly string[], options?: RunOptions): Promise<string[]> {
    const output = await this.text(args, options);
    return output === '' ? [] : output.split('\n');
  }

  async records(args: readonly string[], options?: RunOptions): Promise<string[]> {
    return splitRecords((await this.run(args, options)).stdout);
  }

  /** Commits whose parents a shallow clone does not have. */
  get shallow(): ReadonlySet<string> {
    if (!this.shallowCommits) {
      const file = path.join(this.location.commonDir, 'shallow');
      this.shallowCommits = new Set(existsSync(file) ? readFileSync(file, 'latin1').trim().split('\n') : []);
    }
    return this.shallowCommits;
  }

  /** To call when the clone may have been deepened. */
  forgetShallow(): void {
    this.shallowCommits = undefined;
  }

  close(): void {
    this.objects.close();
    forgetPasswords();
  }
}

function notACheckout(directory: string, stderr: string): Problem {
  if (/not a git repository/i.test(stderr)) {
    return new Problem(
      `${directory} is not a git repository, nor inside one.`,
      'Go to your project, point me at it with `-C FOLDER`, or try `mulligan demo`',
    );
  }
  if (/work tree/.test(stderr)) {
    return new Problem(
      `${directory} is a bare repository or a .git folder, so it has no files to work on.`,
      'Run me in a checkout, or use `--remote` with that path.',
    );
  }
  return new Problem(`Git cannot open ${directory}: ${gitsWords(stderr)}`, 'Fix what git reports, then ask again.');
}
