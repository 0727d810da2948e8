// Preloaded into the command: kills it once it has replaced or deleted DIE_AFTER_WRITES files.
import fs from 'node:fs';

let left = Number(process.env.DIE_AFTER_WRITES);
for (const name of ['renameSync', 'unlinkSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    real(...args);
    left -= 1;
    if (left === 0) process.kill(process.pid, 'SIGKILL');
  };
}
