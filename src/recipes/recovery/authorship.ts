import type { Commit } from '../../git/commits.js';

/** What a commit shares with its rebased or cherry-picked copies. */
export const authorship = ({ author, subject }: Commit): string => `${author.time} ${author.email} ${subject}`;
