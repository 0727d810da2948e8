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
