import type { Commit } from '../git/commits.js';
import { describeCommit } from '../resolvers/commits.js';
import type { Context, Report } from '../resolvers/context.js';

export function mentionPaths(report: Report, paths: readonly string[]): void {
  for (const text of paths) report.mention({ kind: 'path', text });
}

/** Gives the name back, so that it can be marked in the sentence that shows it. */
export function mentionPerson(report: Report, name: string): string {
  report.mention({ kind: 'person', text: name });
  return name;
}

/** `1a2b3c4 "Try a cache" by Ada` */
export const describeAuthored = ({ report }: Context, commit: Commit): string =>
  `${describeCommit(commit)} by ${mentionPerson(report, commit.author.name)}`;
