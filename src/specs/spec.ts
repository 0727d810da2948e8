import type * as z from 'zod';

/** What a request cannot do without. A hosted clone is a repository, but no checkout. */
export type Need = 'nothing' | 'repository' | 'checkout';

export type Shape = Record<string, z.ZodOptional>;

/** As a handler gets them: checked, and with every shorthand spelled out. */
export type ArgsIn<S extends Shape> = z.output<z.ZodObject<S, z.core.$strict>>;

/** All that is known of a request apart from how it is carried out. */
export interface Spec<Name extends string = string, S extends Shape = Shape, N extends Need = Need> {
  name: Name;
  /** A few words in the imperative, which also serve as the label of a choice. */
  summary: string;
  /** What it does where the arguments do not say, for the reference and for programs. */
  details: string;
  /** A sentence for help. */
  example: string;
  /** A function, so that a request pays only for its own schema. */
  args(): S;
  needs: N;
  /** What these arguments need, where that differs from `needs`. */
  needsFor?(args: ArgsIn<S>): Need | undefined;
  /** The answer where there is no checkout: git commands to run in one, after the usual words or its own. */
  withoutCheckout?(args: ArgsIn<S>): string[] | { words: string; commands: string[] };
  /** Whether it makes no plan with these arguments, so that anyone may ask it. Left out, it makes one. */
  onlyAnswers?(args: ArgsIn<S>, workspace: { hasForge: boolean }): boolean;
  /** It makes sense while a merge or rebase is paused. Answers always do. */
  duringConflict?: true;
  /** It puts a branch where it, or its remote, has been, so commits that leave it are not being rewritten. */
  restores?: true;
  /** A warning that the result repeats, because the user still has something to do. */
  reminder?: string;
}

export const defineRequest = <const Name extends string, S extends Shape, const N extends Need>(
  spec: Spec<Name, S, N>,
): Spec<Name, S, N> => spec;

export const always = (): boolean => true;
