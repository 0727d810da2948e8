import fs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { PUSHED_TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

const SSHD = '/usr/sbin/sshd';
// Started by root, sshd wants the folder that its service would make.
const canServe = fs.existsSync(SSHD) && (process.getuid?.() !== 0 || fs.existsSync('/run/sshd'));

afterEach(() => vi.unstubAllEnvs());

/** Origin is reached through a real sshd on a pipe. The hosts `work` and `home` are one server, and it knows only work's key. */
function behindSsh(moreConfig = '') {
  const world = World.create(`${PUSHED_TOPIC}; save more.txt 'Add more'`);
  const { root } = world;
  const write = (name: string, lines: string[]) =>
    fs.writeFileSync(`${root}/${name}`, `${lines.join('\n')}\n`, { mode: 0o700 });
  write('sshd_config', [
    `HostKey ${root}/host`,
    `AuthorizedKeysFile ${root}/work.pub`,
    `SetEnv "PATH=${process.env.PATH}"`,
    'StrictModes no',
    'PasswordAuthentication no',
    'KbdInteractiveAuthentication no',
  ]);
  write('ssh_config', [
    ...['work', 'home'].map((host) => `Host ${host}\nIdentityFile ${root}/${host}`),
    'Host *',
    'HostName 127.0.0.1',
    'IdentitiesOnly yes',
    'IdentityAgent none',
    'StrictHostKeyChecking no',
    'UserKnownHostsFile /dev/null',
    `ProxyCommand ${SSHD} -i -f ${root}/sshd_config`,
    moreConfig,
  ]);
  write('askpass', ['#!/bin/sh', `echo >>${root}/asked`, 'echo open-sesame']);
  world.sh(`ssh-keygen -q -t ed25519 -N '' -f ../host; ssh-keygen -q -t ed25519 -N '' -f ../home
    ssh-keygen -q -t ed25519 -a 1 -N open-sesame -f ../work
    git config core.sshCommand 'ssh -F ${root}/ssh_config'
    git remote set-url origin work:${world.origin}; git remote add other home:${world.origin}`);
  vi.stubEnv('SSH_ASKPASS', `${root}/askpass`);
  vi.stubEnv('SSH_ASKPASS_REQUIRE', 'force');
  return { world, timesAsked: () => world.read('../asked').length };
}

describe.skipIf(!canServe)("a key's passphrase", () => {
  test('is asked for once for a preview and its approval, and again after closing', async () => {
    const { world, timesAsked } = behindSsh();
    await world.carryOut('push');
    expect(world.snapshot().origin['refs/heads/topic']).toBe(world.sh('git rev-parse topic'));
    expect(timesAsked()).toBe(1);
    await world.restart();
    await world.say('fetch');
    expect(timesAsked()).toBe(2);
  });

  test('does not sign in another alias of the same host', async () => {
    const { world } = behindSsh();
    expect((await world.say('git fetch origin')).kind).toBe('answer');
    expect((await world.say('git fetch other')).text).toContain('Permission denied');
  });

  test("is left to the user's own ControlPath", async () => {
    const { world, timesAsked } = behindSsh('ControlMaster no\nControlPath ~/mulligan-test-unused');
    await world.say('fetch');
    expect(timesAsked()).toBe(2);
  });
});
