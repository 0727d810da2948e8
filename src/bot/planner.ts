import type { Findings } from '../answers/answer.js';
import { inOwnCheckout } from '../answers/answer.js';
import { listCommits } from '../git/history.js';
import { looksLikeOption } from '../git/names.js';
import { isOnBranch } from '../git/refs.js';
import { type NewCommit, type Plan, refMoves } from '../plan/plan.js';
import { changesNothing, type Transition } from '../plan/state.js';
import { ConflictToResolveByHand } from '../recipes/conflict/settle.js';
import { HANDLERS, WITHOUT_CHECKOUT } from '../recipes/handlers.js';
import type { Handler, Outcome, Unchanged } from '../recipes/recipe.js';
import { exactCommands } from '../recipes/shared/exact-commands.js';
import { ONLY_IN_A_CHECKOUT, runnable } from '../recipes/shared/runnable/runnable.js';
import { type Block, text } from '../reply/blocks.js';
import type { Context } from '../resolvers/context.js';
import type { Offer } from '../resolvers/questions.js';
import type { RequestName, RequestStep } from '../specs/specs.js';
import { needOf, specOf } from '../specs/specs.js';
import { Refusal } from '../text/problem.js';
import { command } from '../text/shell.js';
import { requireNotInUse } from '../workspace/apply/checks.js';
import type { Draft } from '../workspace/view/draft.js';
import type { WorkingCopy } from '../workspace/view/working-copy.js';
import { clear } from './clearance.js';
import { requireNothingPaused } from './guards.js';
import { affectedPullRequests } from './host/rules.js';
import type { PlanRisk } from './messages.js';
import { previewBlocks } from './preview/preview.js';
import { type Alternative, type Request, requestOf, takingOffer } from './request.js';
import { requireWriter } from './rights.js';
import { requireSpared } from './spared.js';
import type { Setting } from './turn.js';
import { plansWith } from './turn.js';

export interface Worked {
  blocks: Block[];
  alternatives: Alternative[];
  /** Absent where the request only asked to look. */
  proposal?: {
    plan: Plan;
    risk: PlanRisk;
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
  private readonly answers: Block[] = [];
  private readonly alternatives: Alternative[] = [];
  private readonly outcomes: (Outcome & { restores?: boolean; step: number })[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly request: Request,
  ) {}

  async run(): Promise<Worked> {
    const { report } = this.setting;
    for (this.step = 0; this.step < this.request.steps.length; this.step += 1) {
      const goesOn = await this.runStep().catch(async (error: unknown) => {
        if (!(error instanceof ConflictToResolveByHand)) throw error;
        this.recordPause(await error.pause());
        return false;
      });
      if (goesOn || this.step + 1 === this.request.steps.length) continue;
      report.note('The rest of your request has to wait. Ask for it again once this is finished.');
      break;
    }
    const last = this.outcomes.at(-1);
    this.step = last?.step ?? 0;
    if (last) return this.propose();
    return { blocks: [...this.answers, ...report.notes.map(text)], alternatives: this.alternatives };
  }

  private get current(): RequestStep {
    return this.request.steps[this.step] as RequestStep;
  }

  private context(): Context {
    return { ...this.setting, decisions: this.request.decisions };
  }

  /** False where a later step would build on something that has not happened. */
  private async runStep(): Promise<boolean> {
    const { current: step } = this;
    const spec = specOf(step.name);
    const context = this.context();
    const copy = context.draft.workingCopy;
    if (needOf(step) === 'checkout' && !copy) return this.take(await withoutCheckout(context, step));
    if (plansWith(this.setting, step)) {
      requireWriter(this.setting.roles, context.person.id);
      if (!spec.duringConflict) await requireNothingPaused(context.draft);
    }
    // The table's type ties each handler to its own arguments.
    const handler = HANDLERS[step.name] as (
      context: Context,
      args: object,
      copy: WorkingCopy | null,
    ) => ReturnType<Handler<RequestName>>;
    return this.take(await handler(context, step.args, copy), spec.restores);
  }

  private take(result: Outcome | Findings | Unchanged, restores?: boolean): boolean {
    if ('alreadySo' in result) this.setting.report.note(result.alreadySo);
    else if ('summary' in result) this.record(result, restores);
    else {
      this.answers.push(...result.blocks);
      // A next step stands alone: it does not repeat the steps that came before it.
      const alone = { steps: [this.current], decisions: this.request.decisions };
      this.alternatives.push(...(result.offers ?? []).map((offer) => takingOffer(alone, 0, offer)));
      return !result.needsCheckout;
    }
    return true;
  }

  private record(outcome: Outcome, restores = false): void {
    this.outcomes.push({ ...outcome, restores, step: this.step });
    this.alternatives.push(
      ...(outcome.offers ?? []).map((offer: Offer) => takingOffer(this.request, this.step, offer)),
    );
  }

  /** A plan that finishes one paused operation and stops in another is no second half: its undo returns to the first pause. */
  private recordPause(outcome: Outcome): void {
    for (const earlier of this.outcomes) earlier.links = earlier.links?.filter(({ kind }) => kind !== 'continue');
    this.record(outcome);
  }

  private async propose(): Promise<Worked> {
    const { draft, repository } = this.setting;
    const { outcomes } = this;
    const { notes } = this.setting.report;
    const asked = outcomes.map(({ summary }) => summary).join(', then ');
    const drafted = await draft.finish();
    const links = outcomes.flatMap((outcome) => outcome.links ?? []);
    const forgets = outcomes.find((outcome) => outcome.forgets)?.forgets;
    if (changesNothing(drafted) && links.length === 0 && !forgets)
      throw new Refusal(
        'Things are already that way, so there is nothing to change.',
        'Say "status" to see where you stand.',
      );
    if (this.request.spared) await requireSpared(this.context(), drafted, this.request.spared);
    const restores = outcomes.every((outcome) => outcome.restores);
    const onCaveats = (caveats: string[]): void => {
      this.caveats.push(...caveats);
      notes.push(...caveats);
    };
    const [{ transition, ruling, risk, needsSecondOpinion }] = await Promise.all([
      clear(this.context(), drafted, {
        step: this.current,
        summary: asked,
        restores,
        forgets: Boolean(forgets),
        onCaveats,
      }),
      requireNotInUse(repository, drafted),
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
        risk: {
          abandonedCommits: risk.abandoned.length,
          othersCommits: risk.othersCommits.length,
          lostFiles: risk.lostContent.length,
          rewritesRemote: risk.rewrites.some(({ move }) => move.remote),
          canUndo: !forgets,
        },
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
    const { sidesTaken } = this.setting.report;
    const given = this.outcomes.map((outcome) => outcome.commands);
    const isUnscripted = given.includes(undefined) || sidesTaken.size > 1 || sidesTaken.has('unscripted');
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

async function withoutCheckout(context: Context, { name, args }: RequestStep): Promise<Findings> {
  const answer = WITHOUT_CHECKOUT[name] as
    | ((context: Context, args: object) => Findings | Promise<Findings>)
    | undefined;
  if (answer) return answer(context, args);
  const advice = specOf(name).withoutCheckout?.(args) ?? [];
  return Array.isArray(advice) ? inOwnCheckout(advice) : inOwnCheckout(advice.commands, advice.words);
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
