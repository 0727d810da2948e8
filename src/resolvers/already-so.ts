/** Thrown by a recipe that has nothing to do. It is good news, not a refusal, so the request's other steps go on. */
export class AlreadySo extends Error {}
