import {
  type ChildProcess,
  type ChildProcessWithoutNullStreams,
  type StdioOptions,
  spawn,
  spawnSync,
} from 'node:child_process';
import type { Socket } from 'node:net';
import { counted } from '../text/phrases.js';
import { Problem } from '../text/problem.js';
import { encodeBytes, hasRawBytes } from './bytes.js';
import { withRawArguments } from './raw-arguments.js';

export type Environment = Record<string, string | undefined>;

/** Where git runs: its working directory, and the variables that select the repository. */
export interface Place {
  directory: string;
  env: Environment;
}

export interface RunOptions {
  input?: Buffer | string;
  env?: Environment;
  /** Exit codes besides 0 that are answers, not failures. */
  accept?: readonly number[] | 'any';
  timeoutMs?: number;
  /** Called on any output, with all of stderr so far. The timeout starts anew, at the length that it gives. */
  renewTimeout?: (stderr: string) => number;
  /** Ends the process, and rejects with the signal's reason. */
  signal?: AbortSignal;
  onStderr?: (chunk: string) => void;
  /** Open files to write to in place of pipes. What goes there is not in the result. */
  files?: { stdout?: number; stderr?: number };
}

export interface RunResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

export const LOCAL_TIMEOUT_MS = 5 * 60_000;

/** Overrides the user's environment: English messages, literal pathspecs, no optional locks, no replace refs. */
const FIXED_ENVIRONMENT: Environment = {
  LANGUAGE: 'en',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_REPLACE_OBJECTS: '1',
  GIT_LITERAL_PATHSPECS: '1',
  GIT_GLOB_PATHSPECS: undefined,
  GIT_NOGLOB_PATHSPECS: undefined,
  GIT_ICASE_PATHSPECS: undefined,
};

/** For commands that run the user's hooks, which expect git's usual behaviour. */
export const HOOK_ENVIRONMENT: Environment = { GIT_LITERAL_PATHSPECS: undefined, GIT_OPTIONAL_LOCKS: undefined };

export class GitFailure extends Problem {
  constructor(
    command: string,
    readonly stderr: string,
  ) {
    super(`git ${command} failed: ${gitsWords(stderr)}`, 'Fix what git reports, then ask again.');
  }
}

export class TimedOut extends GitFailure {
  constructor(
    command: string,
    readonly seconds: number,
  ) {
    super(command, `no answer within ${counted(seconds, 'second')}`);
  }
}

/** Git's complaint without its progress lines, hints and any credentials in a URL. */
export function gitsWords(stderr: string): string {
  const lines = stderr
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '' && !/^hint:|\d+% \(|, done\.\s*$/.test(line));
  return withoutCredentials(
    lines
      .slice(0, 8)
      .map((line) => line.replace(/^(fatal|error): /, '').trim())
      .join('\n'),
  );
}

export const withoutCredentials = (text: string): string => text.replace(/(\bhttps?:\/\/)[^/\s]*@/gi, '$1');

export function startGit(place: Place, args: readonly string[], env: Environment = {}): ChildProcessWithoutNullStreams {
  return start('git', place, args, { env }) as ChildProcessWithoutNullStreams;
}

function start(program: string, place: Place, args: readonly string[], { env, files }: RunOptions): ChildProcess {
  const own = { ...place.env, ...env };
  const stdio: StdioOptions = ['pipe', files?.stdout ?? 'pipe', files?.stderr ?? 'pipe'];
  // Git that never prompts gets its own process group, so that a Ctrl-C for the server cannot cut a push short.
  const detached = (detachesAll || own.GIT_TERMINAL_PROMPT === '0') && process.platform !== 'win32';
  const child = spawn(program, args, {
    cwd: place.directory,
    env: { ...process.env, ...FIXED_ENVIRONMENT, ...own },
    stdio,
    detached,
  });
  if (detached) groupLeaders.add(child);
  if (detachesAll) running.add(child.once('exit', () => running.delete(child)));
  // Git may exit before it has read everything; its exit code tells the story.
  child.stdin?.on('error', () => {});
  return child;
}

const groupLeaders = new WeakSet<ChildProcess>();
const GRACE_MS = 1000;

let detachesAll = false;
const running = new Set<ChildProcess>();

/**
 * From now on no child has our terminal, so that not even a hook or a signer that opens /dev/tty can prompt there.
 * The terminal's signals miss them too, so those that still run are ended when we exit.
 */
export function detachChildren(): void {
  detachesAll = true;
  process.once('exit', () => running.forEach(end));
}

/** Ends git's helpers too, such as git-remote-http or ssh, where it has a process group of its own. */
function end(child: ChildProcess): void {
  const send = (signal: NodeJS.Signals): void => {
    try {
      if (child.pid && groupLeaders.has(child)) process.kill(-child.pid, signal);
      else child.kill(signal);
    } catch {
      // The processes have already exited.
    }
  };
  // The first signal lets git remove its locks.
  send('SIGTERM');
  setTimeout(() => send('SIGKILL'), GRACE_MS).unref();
  child.stdout?.destroy();
  child.stderr?.destroy();
}

let lastTurn: Promise<void> = Promise.resolve();

/** Spawning blocks for milliseconds, so spawn once per event-loop turn: a busy server must still acknowledge events. */
function turnToStart(): Promise<void> {
  lastTurn = lastTurn.then(() => new Promise((resolve) => setImmediate(resolve)));
  return lastTurn;
}

export function runGit(place: Place, args: readonly string[], options: RunOptions = {}): Promise<RunResult> {
  const command = args.find((arg) => /^[a-z-]+$/.test(arg) && !arg.startsWith('-')) ?? '';
  const run = (passed: readonly string[]): Promise<RunResult> =>
    turnToStart().then(() => {
      options.signal?.throwIfAborted();
      return runToEnd(start('git', place, passed, options), command, options);
    });
  return args.some(hasRawBytes) ? withRawArguments(args, run) : run(args);
}

/** Starts a hook's file directly, for a git too old to give a hook its input. */
export function runHookFile(
  place: Place,
  file: string,
  args: readonly string[],
  options: RunOptions,
): Promise<RunResult> {
  return runToEnd(start(file, place, args, options), 'hook', options);
}

function runToEnd(child: ChildProcess, command: string, options: RunOptions): Promise<RunResult> {
  const { input = '', accept = [], timeoutMs = LOCAL_TIMEOUT_MS, renewTimeout, signal: stop } = options;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let stderr = '';
    let timer: NodeJS.Timeout | undefined;
    const stopWatching = (): void => {
      clearTimeout(timer);
      stop?.removeEventListener('abort', onAbort);
    };
    const giveUp = (error: unknown): void => {
      stopWatching();
      end(child);
      reject(error);
    };
    const onAbort = (): void => giveUp(stop?.reason);
    const allow = (ms: number): void => {
      clearTimeout(timer);
      timer = setTimeout(() => giveUp(new TimedOut(command, ms / 1000)), ms);
    };
    allow(timeoutMs);
    stop?.addEventListener('abort', onAbort);
    child.on('error', (error: NodeJS.ErrnoException) => {
      stopWatching();
      reject(startFailure(error));
    });
    child.stdout?.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      if (renewTimeout) allow(renewTimeout(stderr));
    });
    child.stderr?.setEncoding('utf8').on('data', (chunk: string) => {
      stderr += chunk;
      if (renewTimeout) allow(renewTimeout(stderr));
      options.onStderr?.(chunk);
    });
    whenFinished(child, (code, signal) => {
      stopWatching();
      const answered = code !== null && (code === 0 || accept === 'any' || accept.includes(code));
      if (answered) resolve({ code, stdout: Buffer.concat(chunks), stderr });
      else reject(new GitFailure(command, stderr || `it stopped with ${signal ?? `exit code ${code}`}`));
    });
    child.stdin?.end(typeof input === 'string' ? encodeBytes(input) : input);
  });
}

const DRAIN_MS = 100;

/**
 * Calls back once the process has exited and its output has been read. A hook's background child inherits the pipes
 * and may hold them open for hours, so their closing is not waited for.
 */
function whenFinished(child: ChildProcess, finish: (code: number | null, signal: string | null) => void): void {
  let timer: NodeJS.Timeout | undefined;
  const onClose = (code: number | null, signal: string | null): void => {
    clearTimeout(timer);
    finish(code, signal);
  };
  child.once('close', onClose).once('exit', (code, signal) => {
    const abandonPipes = (): void => {
      if (!child.listeners('close').includes(onClose)) return;
      child.off('close', onClose);
      for (const pipe of [child.stdout, child.stderr] as (Socket | null)[]) pipe?.removeAllListeners('data').unref();
      finish(code, signal);
    };
    // Timers run before pipes are read, so on a busy event loop the last output would be missed without the second wait.
    timer = setTimeout(() => setImmediate(abandonPipes), DRAIN_MS);
  });
}

/** For tidying up as the process exits, when nothing can be awaited. Its outcome is ignored. */
export function runAtOnce(program: 'git' | 'ssh', args: readonly string[]): void {
  spawnSync(program, args, { stdio: 'ignore', timeout: 2000 });
}

function startFailure(error: NodeJS.ErrnoException): Problem {
  return error.code === 'ENOENT'
    ? new Problem(
        'I cannot find git on your PATH.',
        'Install git 2.39 or later from https://git-scm.com and try again.',
      )
    : new Problem(`I could not start git (${error.message}).`, 'Check that `git --version` works here.');
}
