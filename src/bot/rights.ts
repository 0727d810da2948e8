import { joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';

export type Role = 'reader' | 'writer' | 'maintainer';

/** Who may do what in a team. Asked anew at every step, so a right that was taken away is gone at the next click. */
export interface Roles {
  roleOf(personId: string): Role;
  /** The addresses whose commits count as this person's now. If undefined, those stored with the preview are used. */
  emailsOf?(personId: string): readonly string[] | undefined;
  /** Their names, for telling people whom to ask. */
  maintainers: readonly string[];
}

export interface ApprovalNeeds {
  requester: string;
  needsSecondOpinion: boolean;
}

/** A refusal that is about the person, and leaves the conversation as it was. */
export class Denied extends Refusal {}

// Without roles, as in a terminal, the user acts with their own credentials and may do whatever those allow.

export function requireWriter(roles: Roles | undefined, personId: string): void {
  if (roles?.roleOf(personId) !== 'reader') return;
  throw new Denied(
    'You can look at this repository, but only its writers can change it.',
    'Ask an admin to add you to its `writers`',
  );
}

export function mayDecide(roles: Roles | undefined, personId: string, { requester }: ApprovalNeeds): boolean {
  const role = roles?.roleOf(personId) ?? 'maintainer';
  return role === 'maintainer' || (role === 'writer' && personId === requester);
}

export function requireMayDecide(roles: Roles | undefined, personId: string, needs: ApprovalNeeds): void {
  if (!mayDecide(roles, personId, needs)) {
    throw new Denied('Only the writer who asked for this, or a maintainer, can decide on it.', 'Nothing was changed.');
  }
}

export function requireRequesterStillWrites(roles: Roles | undefined, { requester }: ApprovalNeeds): void {
  if (roles?.roleOf(requester) !== 'reader') return;
  throw new Denied(
    'The person who asked for this can no longer change this repository.',
    'Ask for it yourself instead.',
  );
}

/** What is still needed after these approvals, in words; undefined where nothing is. */
export function missingApproval(
  roles: Roles | undefined,
  needs: ApprovalNeeds,
  approvers: readonly string[],
): string | undefined {
  if (!roles || !needs.needsSecondOpinion) return undefined;
  if (approvers.some((id) => id !== needs.requester && roles.roleOf(id) === 'maintainer')) return undefined;
  const who =
    roles.maintainers.length > 0
      ? `Maintainers: ${joined(roles.maintainers)}`
      : 'This repository has none yet, so ask an admin to name one.';
  return `This takes a second opinion: a maintainer other than the requester must approve it. ${who}`;
}
