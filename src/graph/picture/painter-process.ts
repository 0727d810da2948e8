// The process that painter.ts starts. It ends when its parent does.
import { Resvg } from '@resvg/resvg-js';
import type { Job, Result } from './painter.js';

function paint({ svg, options }: Job): Result {
  try {
    return { png: new Resvg(svg, options).render().asPng() };
  } catch (error) {
    return { failure: String(error) };
  }
}

process.on('message', (job: Job) => {
  const result = paint(job);
  // V8 sees only the small wrapper around the pixels and would not collect it soon, so force a collection.
  setImmediate(() => {
    globalThis.gc?.();
    process.send?.(result);
  });
});
