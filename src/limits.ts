/** Set well above real use. Past one, a request is refused at once, with nothing changed. */
export const LIMITS = {
  commitsInRewrite: 50_000,
  bytesSavedForUndo: 2 ** 30,
  /** A longer line is cut short instead. */
  charactersInReplyLine: 10_000,
  requestsPerMinute: 30,
} as const;
