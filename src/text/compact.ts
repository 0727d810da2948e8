/** Without its undefined values, and itself undefined where that leaves nothing. */
export function compact<T extends object>(value: T): T | undefined {
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as T) : undefined;
}
