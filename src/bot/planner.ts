import { answerFor } from '../answers/answer-for.js';
import { unsupported } from '../answers/unsupported.js';
import { listCommits } from '../git/history.js';
import { looksLikeOption } from '../git/names.js';
import { isOnBranch } from '../git/refs.js';
import type { Intent } from '../language/intent.js';
import { type NewCommit, type Plan, refMoves } from '../plan/plan.js';
import { changesNothing, type Transition } from '../plan/state.js';
import { Paused } from '../recipes/conflict/pause.js';
import type { Outcome, Recipe } from '../recipes/recipe.js';
import { RECIPES } from '../recipes/recipes.js';
import { exactCommands } from '../recipes/shared/exact-commands.js';
import { ONLY_IN_A_CHECKOUT, runnable } from '../recipes/shared/runnable/runnable.js';
import { type Block, shell, text } from '../reply/blocks.js';
import { AlreadySo } from '../request/already-so.js';
import type { Context } from '../request/context.js';
import { withPullRequestResolved } from '../request/pull-requests/resolve.js';
import { NeedsCheckout, type Offer } from '../request/questions.js';
import { Refusal } from '../text/problem.js';
import { command } from '../text/shell.js';
import { requireFree } from '../workspace/apply/checks.js';
import type { Draft } from '../workspace/view/draft.js';
import { clear } from './clearance.js';
import { requireNothingPaused } from './guards.js';
import { affectedPullRequests } from './host/rules.js';
import { previewBlocks } from './preview/preview.js';
import { type Alternative, type Request, requestOf, takingOffer } from './request.js';
import { type Roles, requireWriter } from './rights.js';

export type Setting = Omit<Context, 'intent' | 'decisions' | 'notes' | 'sidesTaken'> & { roles: Roles | undefined };

export interface Worked {
  blocks: Block[];
  alternatives: Alternative[];
  /** Absent where the request only asked to look. */
  proposal?: {
    plan: Plan;
    needsSecondOpinion: boolean;
    restores: boolean;
    commands: string[];
    afterwards: Alternative[];
  };
}

/** Runs a request's steps over one draft, so that together they make one plan. */
export class Planner {
  /** The step being worked on, which is the one that a thrown question is about. */
  step = 0;
  /** What the user must hear even if a question comes first. */
  readonly caveats: string[] = [];
  private readonly notes: string[] = [];
  private readonly sidesTaken: Context['sidesTaken'] = new Set();
  private readonly answers: Block[] = [];
  private readonly alternatives: Alternative[] = [];
  private readonly outcomes: (Outcome & { restores?: boolean; step: number })[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly request: Request,
  ) {}

  async run(): Promise<Worked> {
    for (this.step = 0; this.step < this.request.steps.length; this.step += 1) {
      try {
        const context = this.context();
        await this.runStep(
          context.intent.pullRequest ? { ...context, intent: await withPullRequestResolved(context) } : context,
        );
      } catch (error) {
        if (error instanceof AlreadySo) this.notes.push(error.message);
        else if (error instanceof NeedsCheckout) this.answers.push(...atHome(error.commands));
        else if (error instanceof Paused) this.recordPause(error.outcome);
        else throw error;
        // Later steps would build on something that has not happened.
        if (error instanceof AlreadySo || this.step + 1 === this.request.steps.length) continue;
        this.notes.push('The rest of your request has to wait. Ask for it again once this is finished.');
        break;
      }
    }
    const last = this.outcomes.at(-1);
    this.step = last?.step ?? 0;
    if (last) return this.propose();
    return { blocks: [...this.answers, ...this.notes.map(text)], alternatives: this.alternatives };
  }

  private context(): Context {
    return {
      ...this.setting,
      intent: this.request.steps[this.step] as Intent,
      decisions: this.request.decisions,
      notes: this.notes,
      sidesTaken: this.sidesTaken,
    };
  }

  private async runStep(context: Context): Promise<void> {
    const { intent, draft } = context;
    const recipe = RECIPES[intent.name];
    const answer = answerFor(context) ?? (draft.hosted ? recipe?.whenHosted : undefined);
    if (answer || !recipe) {
      const { blocks, offers = [] } = await (answer ?? unsupported)(context);
      this.answers.push(...blocks);
      // A next step stands alone: it does not repeat the steps that came before it.
      this.alternatives.push(
        ...offers.map((offer) => takingOffer({ steps: [intent], decisions: this.request.decisions }, 0, offer)),
      );
      return;
    }
    if ('plan' in recipe) requireWriter(this.setting.roles, context.person.id);
    await requireNothingPaused(context, recipe);
    if ('plan' in recipe) this.record(recipe, await recipe.plan(context));
    else if (draft.workingCopy) this.record(recipe, await recipe.planInCheckout(context, draft.workingCopy));
    else throw new NeedsCheckout(recipe.atHome(intent));
  }

  private record({ restores }: Pick<Recipe, 'restores'>, outcome: Outcome): void {
    this.outcomes.push({ ...outcome, restores, step: this.step });
    this.alternatives.push(
      ...(outcome.offers ?? []).map((offer: Offer) => takingOffer(this.request, this.step, offer)),
    );
  }

  /** A plan that finishes one paused operation and stops in another is no second half: its undo returns to the first pause. */
  private recordPause(outcome: Outcome): void {
    for (const earlier of this.outcomes) earlier.links = earlier.links?.filter(({ kind }) => kind !== 'continue');
    this.record({}, outcome);
  }

  private async propose(): Promise<Worked> {
    const { draft, repository } = this.setting;
    const { outcomes, notes } = this;
    const asked = outcomes.map(({ summary }) => summary).join(', then ');
    const drafted = await draft.finish();
    const links = outcomes.flatMap((outcome) => outcome.links ?? []);
    const forgets = outcomes.find((outcome) => outcome.forgets)?.forgets;
    if (changesNothing(drafted) && links.length === 0 && !forgets)
      throw new Refusal(
        'Things are already that way, so there is nothing to change.',
        'Say "status" to see where you stand.',
      );
    const restores = outcomes.every((outcome) => outcome.restores);
    const onCaveats = (caveats: string[]): void => {
      this.caveats.push(...caveats);
      notes.push(...caveats);
    };
    const [{ transition, ruling, risk, needsSecondOpinion }] = await Promise.all([
      clear(this.context(), drafted, { summary: asked, restores, forgets: Boolean(forgets), onCaveats }),
      requireFree(repository, drafted),
    ]);
    const { rerouted, overwritten, warnings } = ruling;
    for (const move of overwritten) warnings.push(...(await affectedPullRequests(this.context(), move, transition)));
    const newCommits = await commitsKept(draft, transition);
    const plan: Plan = {
      ...transition,
      summary: asked + rerouted.map(({ words }) => words).join(''),
      newCommits,
      newTags: draft.newTags,
      hookCalls: draft.hooks.calls,
      rewritten: draft.hooks.rewritten,
      links,
      forgets,
    };
    const commands = await this.commands(
      plan,
      rerouted.flatMap((change) => change.commands),
    );
    const all = <T>(pick: (outcome: Outcome) => T[] | undefined): T[] =>
      outcomes.flatMap((outcome) => pick(outcome) ?? []);
    const preview = await previewBlocks(draft, {
      plan,
      risk,
      commands,
      notes,
      warnings: [...all((outcome) => outcome.warnings), ...warnings],
      focus: all(({ focus }) => focus),
    });
    return {
      blocks: [...preview, ...this.answers],
      alternatives: this.alternatives,
      proposal: {
        plan,
        needsSecondOpinion,
        restores,
        commands,
        afterwards: all(({ afterwards }) => afterwards).map(({ label, instead }) => ({
          label,
          request: requestOf(...instead),
        })),
      },
    };
  }

  private async commands(plan: Plan, insteadOfPush: readonly string[]): Promise<string[]> {
    const { draft, repository } = this.setting;
    // Where a hosted plan makes no commit or tag object, one push of ids that every clone has says it all.
    const isPushOnly =
      draft.hosted &&
      plan.newCommits.length + draft.newTags.length === 0 &&
      !plan.forgets &&
      plan.before.pullRequests.size === 0;
    const given = this.outcomes.map((outcome) => outcome.commands);
    const isUnscripted = given.includes(undefined) || this.sidesTaken.size > 1 || this.sidesTaken.has('unscripted');
    const named = [...plan.before.refs.keys(), draft.originalHead, draft.head];
    const everyday =
      isPushOnly || isUnscripted || named.some(looksLikeOption)
        ? undefined
        : await runnable(
            draft,
            given.flatMap((commands) => commands ?? []),
          );
    if (!everyday && draft.hosted && plan.newCommits.length > 0) return ONLY_IN_A_CHECKOUT;
    const direct = everyday ?? (await exactCommands(draft, plan));
    const lines =
      insteadOfPush.length > 0 ? [...direct.filter((line) => !/^git push /.test(line)), ...insteadOfPush] : direct;
    const { prefix, root } = repository.location;
    const hasPaths = plan.before.files.size + plan.before.index.size > 0 || lines.some((line) => line.includes(' -- '));
    return prefix && hasPaths ? [command('cd', root), ...lines] : lines;
  }
}

function atHome(commands: string[]): Block[] {
  return [
    text('I work on a copy of what has been pushed, so I cannot see the uncommitted work on your computer.'),
    shell('Run this in your checkout:', commands),
    text('Or run `mulligan` there and say the same, for a preview and an undo.'),
  ];
}

/** Of the commits that the draft made, those that the plan ends up with: a later step may have replaced some. */
async function commitsKept(draft: Draft, transition: Transition): Promise<NewCommit[]> {
  if (draft.newCommits.length === 0) return [];
  const moves = refMoves(transition, draft.hosted);
  const from = [...moves.map(({ to }) => to), isOnBranch(draft.head) ? null : draft.head];
  const reached = new Set(
    await listCommits(draft.repository, { from, not: [...moves.map((move) => move.from), draft.originalHeadCommit] }),
  );
  return draft.newCommits.filter(({ id }) => reached.delete(id));
}
