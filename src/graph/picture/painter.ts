import { type ChildProcess, fork } from 'node:child_process';
import type { ResvgRenderOptions } from '@resvg/resvg-js';
import { packagePath } from '../../package-root.js';

export interface Job {
  svg: string;
  options: ResvgRenderOptions;
}

export type Result = { png: Buffer } | { failure: string };

let painter: ChildProcess | undefined;
let queue: Promise<unknown> = Promise.resolve();

function start(): ChildProcess {
  const child = fork(packagePath('dist/src/graph/picture/painter-process.js'), {
    execArgv: ['--expose-gc'],
    env: {},
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    // Its own process group, so that after a Ctrl-C the server can still draw pictures for its last replies.
    detached: process.platform !== 'win32',
  });
  const forget = (): void => {
    if (painter === child) painter = undefined;
  };
  child.unref();
  return child.on('error', forget).on('disconnect', forget);
}

function send(job: Job): Promise<Buffer> {
  painter ??= start();
  const child = painter;
  return new Promise((resolve, reject) => {
    const settle = (result: Result): void => {
      child.off('message', settle).off('error', fail).off('disconnect', fail).channel?.unref();
      if ('png' in result) resolve(result.png);
      else reject(new Error(result.failure));
    };
    const fail = (): void => settle({ failure: 'The process that draws pictures stopped' });
    child.on('message', settle).on('error', fail).on('disconnect', fail).channel?.ref();
    child.send(job);
  });
}

/** SVG to PNG, one at a time, in a child process: rendering would block a server, and its memory slow each spawn. */
export function paint(svg: string, options: ResvgRenderOptions): Promise<Buffer> {
  const png = queue.then(() => send({ svg, options }));
  queue = png.catch(() => {});
  return png;
}
