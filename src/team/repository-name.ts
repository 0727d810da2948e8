export interface NamedRepository {
  repository: string;
  /** The request without the words that named it. */
  text: string;
}

const QUOTED = /"[^"]*"|“[^”]*”/g;

/** The text with whatever is quoted blanked out, keeping every position. */
export const withoutQuotations = (text: string): string => text.replace(QUOTED, (quote) => '"'.repeat(quote.length));

/**
 * The repository that a request names. "In shop", "shop: …" and "the shop repo" always count. With `loosely`, so do
 * "on shop" and the bare name, which could also be a branch or a folder once a thread has its repository.
 */
export function repositoryNamed(
  text: string,
  names: readonly string[],
  { loosely }: { loosely: boolean },
): NamedRepository | undefined {
  const unquoted = withoutQuotations(text);
  const forms = (name: string): string[] => [
    `(?:(?:in|on|for|of|from) )?(?:the )?(?:repo(?:sitory)? ${name}|${name} repo(?:sitory)?)`,
    `^\\s*${name}(?=[:,])`,
    `in ${name}`,
    ...(loosely ? [`(?:on|for|of) ${name}`, `^\\s*${name}`, `${name}(?=[?.!]?\\s*$)`] : []),
  ];
  for (const rank of forms('').keys()) {
    const found = names.flatMap((repository) => {
      const name = `\`?${repository.replace(/[^\w]/g, '\\$&')}\`?`;
      const match = new RegExp(`(?<![\\w./-])${forms(name)[rank]}(?![\\w/-]|\\.\\w)[:,]?`, 'i').exec(unquoted);
      return match
        ? [
            {
              repository,
              text: `${text.slice(0, match.index).trimEnd()} ${text.slice(match.index + match[0].length).trimStart()}`.trim(),
            },
          ]
        : [];
    });
    if (found.length > 0) return found.length === 1 ? found[0] : undefined;
  }
  return undefined;
}
