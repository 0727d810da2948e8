/** Something that went wrong outside our code, told as its cause and the next step. Never shown with a stack trace. */
export class Problem extends Error {
  constructor(
    readonly reason: string,
    readonly nextStep: string,
  ) {
    super(`${reason} ${nextStep}`);
  }
}

/** Nothing is broken, but what was asked cannot be done, or not safely. */
export class Refusal extends Problem {}

/** What went wrong, without the next step. */
export function causeOf(error: unknown): string {
  if (error instanceof Problem) return error.reason;
  return error instanceof Error ? error.message : String(error);
}
