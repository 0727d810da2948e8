import { parseSignature, type Signature, signatureNow } from '../../git/commits.js';
import type { Context } from '../../request/context.js';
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
  const ident = await repository.text(['var', `GIT_${role.toUpperCase()}_IDENT`], { accept: [128] });
  if (ident) return parseSignature(ident, draft.config.get('i18n.commitencoding'));
  throw new Refusal(
    'That makes a commit, and git does not know who you are.',
    'Run `git config --global user.name "Your Name"` and the same for user.email, then ask again.',
  );
}
