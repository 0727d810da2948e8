// Preloaded into the command: kills it once it has taken away or put in place DIE_AFTER_WRITES files.
import fs from 'node:fs';

let left = Number(process.env.DIE_AFTER_WRITES);
for (const name of ['renameSync', 'linkSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    real(...args);
    left -= 1;
    if (left === 0) process.kill(process.pid, 'SIGKILL');
  };
}
