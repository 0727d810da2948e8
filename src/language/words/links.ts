const COMMIT = /^https?:\/\/\S+\/(?:commit|pull\/\d+\/(?:commits|changes))\/([\da-f]{7,64})(?![\w.-])/i;
const PULL_REQUEST = /^https?:\/\/[^/\s]+\/[^/\s]+\/[^/\s]+\/pull\/(\d{1,9})(?![\w-])/i;

/** The id in a commit's web address. */
export const linkedCommit = (address: string): string | undefined => COMMIT.exec(address)?.[1]?.toLowerCase();

export function linkedPullRequest(address: string): { number: number; url: string } | undefined {
  const [url, number] = PULL_REQUEST.exec(address) ?? [];
  return url ? { number: Number(number), url } : undefined;
}
