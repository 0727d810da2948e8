// A request reaches a remote several times, each in a new git process. This keeps them from each asking for the password.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { quoted } from '../text/shell.js';
import { withScheme, withSettings } from './address.js';
import { type Environment, runAtOnce } from './process.js';

/** The part of a repository's config that is read here. */
interface Config {
  get(key: string): string | undefined;
}

/** How long a sign-in is kept: a preview's usual lifetime. It also limits what a killed process leaves running. */
const KEPT_SECONDS = 15 * 60;
/** A socket's path may have about 100 bytes, and our part of it takes 50. */
const LONGEST_TEMPORARY_FOLDER = 50;
const CACHE_SOCKET = 'credentials';

/** A private temporary folder for the sockets of the credential cache and of ssh. */
let folder: string | undefined;

/** `env`, with what makes git or ssh remember a sign-in to that URL. The secret itself never passes through us. */
export function rememberingPasswords(env: Environment, url: string, config?: Config): Environment {
  const isUnattended = env.GIT_TERMINAL_PROMPT === '0';
  // Git's credential cache and ssh's connection sharing both need Unix sockets.
  if (isUnattended || process.platform === 'win32') return env;
  const overHttp = /^https?:\/\//i.test(url);
  const ssh = /^(ssh|git\+ssh|ssh\+git):\/\//.test(withScheme(url)) ? openSshCommand(config) : undefined;
  const sockets = overHttp || ssh ? socketFolder() : undefined;
  if (!sockets) return env;
  if (ssh) return { ...env, GIT_SSH_COMMAND: sharingConnections(ssh, sockets), GIT_SSH_VARIANT: 'ssh' };
  // Git's own cache, after the user's helpers. Git gives it a password once that has worked, and takes back one that fails.
  const cache = `cache --timeout=${KEPT_SECONDS} --socket=${quoted(path.join(sockets, CACHE_SOCKET))}`;
  return withSettings(env, [['credential.helper', cache]]);
}

function socketFolder(): string | undefined {
  if (folder) return folder;
  // ssh would read a space or a percent sign in the path as syntax.
  const fits = tmpdir().length <= LONGEST_TEMPORARY_FOLDER && /^[\w/.+-]+$/.test(tmpdir());
  try {
    folder = mkdtempSync(path.join(fits ? tmpdir() : '/tmp', 'mulligan-'));
  } catch {
    // Git then asks each time, as it does by itself.
    return undefined;
  }
  process.once('exit', forgetPasswords);
  return folder;
}

/** The shell words that git would start ssh with, where they are OpenSSH and its options, and nothing more. */
function openSshCommand(config: Config | undefined): string | undefined {
  const { GIT_SSH_COMMAND, GIT_SSH, GIT_SSH_VARIANT } = process.env;
  // Without a repository's config, core.sshCommand is unknown, and must not be overridden.
  if (!config && !GIT_SSH_COMMAND) return undefined;
  const command = GIT_SSH_COMMAND ?? config?.get('core.sshcommand') ?? quoted(GIT_SSH ?? 'ssh');
  const variant = GIT_SSH_VARIANT ?? config?.get('ssh.variant') ?? 'auto';
  return /^(\S*\/)?ssh( [^;&|<>#`\n]*)?$/.test(command) && ['auto', 'ssh'].includes(variant) ? command : undefined;
}

/**
 * Has ssh keep its connection open for the next command. The socket is named after all that ssh resolves for the host,
 * so two aliases with different keys never share one. A user who shares connections already is left to that.
 */
function sharingConnections(ssh: string, sockets: string): string {
  const sharing = `-o ControlMaster=auto -o ControlPersist=${KEPT_SECONDS} -o ControlPath=${sockets}/ssh-$name`;
  return [
    'share() {',
    // Leave SendEnv out of the socket's name: git passes it for a fetch but not a push, and both should share.
    `  resolved=$(${ssh} -G "$@" </dev/null 2>/dev/null | grep -v '^sendenv ')`,
    `  case "$resolved" in '' | *'controlpath '*) exec ${ssh} "$@" ;; esac`,
    '  name=$(printf %s "$resolved" | git hash-object --stdin | cut -c1-12)',
    `  exec ${ssh} ${sharing} "$@"`,
    '}; share',
  ].join('\n');
}

/** Ends the cache and the shared connections. A command that is using one runs to its end. */
export function forgetPasswords(): void {
  const sockets = folder;
  if (!sockets) return;
  folder = undefined;
  process.off('exit', forgetPasswords);
  try {
    for (const name of readdirSync(sockets)) {
      const socket = path.join(sockets, name);
      if (name === CACHE_SOCKET) runAtOnce('git', ['credential-cache', `--socket=${socket}`, 'exit']);
      else runAtOnce('ssh', ['-F', 'none', '-S', socket, '-O', 'stop', 'shared']);
    }
    rmSync(sockets, { recursive: true, force: true });
  } catch {
    // The folder has been cleaned away, and what ran in it ends by its own timeout.
  }
}
