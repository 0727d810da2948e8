import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { ObjectId } from './names.js';
import { GitFailure, LOCAL_TIMEOUT_MS, type Place, startGit } from './process.js';

export type ObjectType = 'commit' | 'tree' | 'blob' | 'tag';

export interface GitObject {
  id: ObjectId;
  type: ObjectType;
  size: number;
  content: Buffer;
}

interface Waiter {
  command: 'contents' | 'info';
  resolve: (object: GitObject | null) => void;
  reject: (error: Error) => void;
}

const IDLE_MS = 2000;

/** Reads objects through one `git cat-file` that lives while it is being used. */
export class ObjectReader {
  private child: ChildProcessWithoutNullStreams | null = null;
  private waiters: Waiter[] = [];
  private chunks: Buffer[] = [];
  private buffered = 0;
  private needed = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly place: Place,
    private readonly onIdle: () => void,
  ) {}

  /** With `info`, the content is left empty. Null where there is no such object. */
  request(command: Waiter['command'], name: string): Promise<GitObject | null> {
    return new Promise((resolve, reject) => {
      this.child ??= this.start();
      this.waiters.push({ command, resolve, reject });
      if (this.waiters.length === 1) this.watch();
      // Requests made together go in one write, as each write wakes git.
      const { stdin } = this.child;
      if (!stdin.writableCorked) {
        stdin.cork();
        process.nextTick(() => stdin.uncork());
      }
      stdin.write(`${command} ${name}\n`);
    });
  }

  close(cause = 'it was closed'): void {
    clearTimeout(this.timer);
    this.child?.stdin.end();
    if (this.waiters.length > 0) this.child?.kill();
    this.child = null;
    this.chunks = [];
    this.buffered = 0;
    this.needed = 0;
    for (const waiter of this.waiters.splice(0)) waiter.reject(new GitFailure('cat-file', cause));
    this.onIdle();
  }

  private start(): ChildProcessWithoutNullStreams {
    const child = startGit(this.place, ['cat-file', '--batch-command']);
    let stderr = '';
    const stop = (cause: string): void => {
      if (this.child === child) this.close(cause);
    };
    child.on('error', (error) => stop(error.message));
    child.on('close', () => stop(stderr || 'it stopped early'));
    child.stderr.on('data', (chunk: Buffer) => {
      stderr += chunk.toString();
    });
    child.stdout.on('data', (chunk: Buffer) => {
      if (this.child === child) this.receive(chunk);
    });
    return child;
  }

  private watch(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => this.close('it did not answer'),
      this.waiters.length > 0 ? LOCAL_TIMEOUT_MS : IDLE_MS,
    );
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    // Join the chunks only once a whole object is here, or a large blob would take quadratic time.
    if (this.buffered < this.needed) return;
    let rest: Buffer = Buffer.concat(this.chunks);
    let answered = 0;
    this.needed = 0;
    for (const waiter of this.waiters) {
      const headerEnd = rest.indexOf('\n') + 1;
      if (headerEnd === 0) break;
      const [id, type, sizeText] = rest.toString('latin1', 0, headerEnd - 1).split(' ');
      const size = Number(sizeText);
      const hasBody = sizeText !== undefined && waiter.command === 'contents';
      const end = hasBody ? headerEnd + size + 1 : headerEnd;
      if (rest.length < end) {
        this.needed = end;
        break;
      }
      const content = rest.subarray(headerEnd, hasBody ? end - 1 : headerEnd);
      waiter.resolve(sizeText === undefined ? null : { id: id as ObjectId, type: type as ObjectType, size, content });
      rest = rest.subarray(end);
      answered += 1;
    }
    this.waiters.splice(0, answered);
    this.chunks = [rest];
    this.buffered = rest.length;
    this.watch();
  }
}
