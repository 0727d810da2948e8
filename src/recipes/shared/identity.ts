import { parseSignature, type Signature, signatureNow } from '../../git/commits.js';
import type { Config } from '../../git/config.js';
import type { Context } from '../../resolvers/context.js';
import { Refusal } from '../../text/problem.js';

/** Who a new commit is by, and when: git's own answer in a checkout, the requester in a hosted clone. */
export async function signatureFor(context: Context, role: 'author' | 'committer'): Promise<Signature> {
  const { draft, person, repository } = context;
  if (draft.hosted) {
    const [email] = person.emails;
    if (email) return signatureNow(person.name, email);
    throw new Refusal(
      'That makes a commit, and I have no email address to put on it.',
      'In a terminal, add `--as EMAIL`; in chat, ask an admin to list you under `people`',
    );
  }
  const configured = plainlyConfigured(draft.config, role);
  if (configured) return configured;
  const ident = await repository.text(['var', `GIT_${role.toUpperCase()}_IDENT`], { accept: [128] });
  if (ident) return parseSignature(ident, draft.config.get('i18n.commitencoding'));
  throw new Refusal(
    'That makes a commit, and git does not know who you are.',
    'Run `git config --global user.name "Your Name"` and the same for user.email, then ask again.',
  );
}

/** Saves running `git var` in the usual case: user.name and user.email are set, not overridden, and need no cleaning up. */
function plainlyConfigured(config: Config, role: 'author' | 'committer'): Signature | undefined {
  const [name = '', email = ''] = [config.get('user.name'), config.get('user.email')];
  const isOverridden =
    config.keys(`${role}.`).length > 0 ||
    ['NAME', 'EMAIL', 'DATE'].some((part) => process.env[`GIT_${role.toUpperCase()}_${part}`] !== undefined);
  const isPlain = /^\w[\w .'-]*\w$/.test(name) && /^\w[\w.+@-]*\w$/.test(email);
  return isPlain && !isOverridden ? signatureNow(name, email) : undefined;
}
