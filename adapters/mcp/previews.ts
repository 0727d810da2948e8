import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Reply } from '../../src/bot/messages.js';
import { stateDirectory } from '../../src/bot/open.js';
import { renderBlocks } from '../../src/bot/plain-text.js';
import { Refusal } from '../../src/text/problem.js';

const KEPT_MS = 86_400_000;

function ignoringFailure<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/**
 * What was shown of each plan that MCP may approve, so that the user is asked in our words and never the agent's.
 * Each is also a file in the state folder, to outlive a restart. Where that cannot be written, memory has to do.
 */
export class Previews {
  private readonly folder = path.join(stateDirectory(), 'mcp-previews');
  private readonly waiting = new Map<string, string>();
  private readonly applied = new Set<string>();

  constructor(private readonly directory: string) {
    ignoringFailure(() => this.sweep());
  }

  follow({ kind, plan, blocks, update }: Reply): void {
    if (kind === 'plan' && plan) this.keep(plan.id, renderBlocks(blocks));
    if (update?.state === 'applied') this.applied.add(update.planId);
    // A stale plan stays, as it holds again if the repository moves back.
    if (update && update.state !== 'waiting' && update.state !== 'lapsed') this.drop(update.planId);
  }

  /** Refuses a plan that no MCP server of this folder has previewed, such as one of the terminal's. */
  of(planId: string): string {
    // A client that timed out on a slow hook will try again.
    if (this.applied.has(planId))
      throw new Refusal('That plan was carried out already.', 'Call status to see where things stand.');
    const preview = this.waiting.get(planId) ?? ignoringFailure(() => readFileSync(this.fileOf(planId), 'utf8'));
    if (preview) return preview;
    throw new Refusal(
      'No such plan is waiting here, so I changed nothing. It may be done, declined or replaced, or have been previewed outside MCP.',
      "Call the request's tool again, and approve the new plan.",
    );
  }

  private keep(planId: string, preview: string): void {
    this.waiting.set(planId, preview);
    ignoringFailure(() => {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(this.fileOf(planId), preview, { mode: 0o600 });
    });
  }

  private drop(planId: string): void {
    this.waiting.delete(planId);
    ignoringFailure(() => rmSync(this.fileOf(planId)));
  }

  private sweep(): void {
    for (const name of readdirSync(this.folder)) {
      const file = path.join(this.folder, name);
      if (statSync(file).mtimeMs < Date.now() - KEPT_MS) rmSync(file);
    }
  }

  /** The id comes from the agent, so it is never part of a path. */
  private fileOf(planId: string): string {
    return path.join(this.folder, createHash('sha256').update(`${this.directory}\0${planId}`).digest('hex'));
  }
}
