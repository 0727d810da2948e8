import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, vi } from 'vitest';
import { quoted } from '../../src/text/shell.js';
import { hook } from '../support/hooks.js';
import type { World } from '../support/world.js';
import { pathWithWrapper } from './git-wrapper.js';
import type { Pick } from './properties-requests.js';

const SAVED = 'saved during the approval';
const HOOKS = [
  'pre-commit',
  'commit-msg',
  'post-commit',
  'post-checkout',
  'post-merge',
  'post-rewrite',
  'pre-push',
  'reference-transaction',
];
const FILE_CALLS = ['renameSync', 'linkSync', 'symlinkSync', 'rmSync', 'rmdirSync', 'mkdirSync'] as const;

/** Each has a script run at every moment of its kind. */
const MOMENTS = {
  'a hook': (world: World, script: string) => void world.sh(HOOKS.map((name) => hook(name, `sh ${script}`)).join('\n')),
  'a git call': (world: World, script: string) => void vi.stubEnv('PATH', pathWithWrapper(world, `sh ${script}`)),
  'a file write': (world: World, script: string) => {
    for (const name of FILE_CALLS) {
      const real = fs[name] as (...args: unknown[]) => undefined;
      vi.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
        const isInCheckout = args.some((arg) => String(arg).startsWith(`${world.checkout}/`));
        if (isInCheckout) execFileSync('sh', [script]);
        return real(...args);
      });
    }
  },
};

/** As editors do it. */
const WAYS = {
  'in place': `echo '${SAVED}' >"$file"`,
  'by appending': `echo '${SAVED}' >>"$file"`,
  'by renaming': `[ ! -d "$file" ] && echo '${SAVED}' >../draft && mv -f ../draft "$file"`,
};

/**
 * Approves a plan in a copy of `world`, while one of the files is saved at a moment that the dice pick.
 * What was saved must then be in its place, or in a copy that the reply names. `tell` hears what is tried.
 */
export async function approveDuringSave(
  world: World,
  { planId, files, writesFiles }: { planId: string; files: string[]; writesFiles: boolean },
  pick: Pick,
  tell: (line: string) => void,
) {
  const kinds = Object.keys(MOMENTS).filter((kind) => writesFiles || kind !== 'a file write');
  const kind = pick(kinds) as keyof typeof MOMENTS;
  const way = pick(Object.keys(WAYS)) as keyof typeof WAYS;
  const file = pick(files) ?? 'lines.txt';
  // A rehearsal counts the moments, so that the last is as likely as the first.
  const { moments } = await approveWith(world, planId, kind, '');
  const moment = pick(Array.from({ length: moments }, (_, i) => i + 1));
  if (!moment) return;

  tell(`(in a copy, saves ${file} ${way} at ${kind}, number ${moment} of ${moments})`);
  const { reply, savedAt, holders, wasTried } = await approveWith(
    world,
    planId,
    kind,
    `[ $(wc -l <../moments) -ge ${moment} ] && mkdir ../tried || exit 0
    file=${quoted(`./${file}`)}
    mkdir -p "\${file%/*}" && ${WAYS[way]} && realpath --relative-to=. "$file" >../saved-at`,
  );
  expect(wasTried, 'the moment came').toBe(true);
  expect(['done', 'refusal'], reply.text).toContain(reply.kind);
  // An editor cannot save a file where, at that moment, a folder is.
  if (savedAt === undefined) return;
  const found = holders.filter((holder) => holder === savedAt || reply.text.includes(holder));
  expect(found, `what was saved as ${savedAt}, after: ${reply.text}`).not.toEqual([]);
}

async function approveWith(original: World, planId: string, kind: keyof typeof MOMENTS, save: string) {
  const world = original.twin();
  const beside = (name: string) => path.join(world.root, name);
  const contentOf = (name: string) => (fs.existsSync(beside(name)) ? fs.readFileSync(beside(name), 'utf8') : undefined);
  fs.writeFileSync(
    beside('moment.sh'),
    `cd '${world.checkout}'; echo >>../moments\n(\n:\n${save}\n) </dev/null >/dev/null 2>&1\nexit 0\n`,
  );
  await world.bot();
  MOMENTS[kind](world, beside('moment.sh'));
  const reply = await world.say({ type: 'approve', planId }).finally(() => {
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
  });
  const result = {
    reply,
    moments: contentOf('moments')?.length ?? 0,
    wasTried: fs.existsSync(beside('tried')),
    savedAt: contentOf('saved-at')?.trimEnd(),
    holders: Object.entries(world.snapshot().files).flatMap(([name, content]) => (content.includes(SAVED) ? name : [])),
  };
  await world.restart();
  fs.rmSync(world.root, { recursive: true });
  return result;
}
