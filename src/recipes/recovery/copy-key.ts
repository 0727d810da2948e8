import type { Commit } from '../../git/commits.js';

/** The same for a commit and its rebased or cherry-picked copies. */
export const copyKey = ({ author, subject }: Commit): string => `${author.time} ${author.email} ${subject}`;
