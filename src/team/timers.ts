export interface Job {
  everyMs: number;
  run(): Promise<void>;
  onFailure(error: unknown): void;
}

/** Repeats jobs. Each pause begins when a run ends, so a job never overlaps itself, and none waits for another. */
export class Timers {
  private isStopped = false;
  private readonly pauses = new Map<Job, NodeJS.Timeout>();
  private readonly runs = new Map<Job, Promise<void>>();

  /** All run at once. Their first pauses differ, which spreads the later runs out. */
  start(jobs: readonly Job[]): void {
    for (const [index, job] of jobs.entries()) this.run(job, (job.everyMs * (index + 1)) / jobs.length);
  }

  /** Waits for the runs in hand. */
  async stop(): Promise<void> {
    this.isStopped = true;
    for (const pause of this.pauses.values()) clearTimeout(pause);
    await Promise.all(this.runs.values());
  }

  private run(job: Job, pauseMs: number): void {
    if (this.isStopped) return;
    const again = (): void => this.run(job, job.everyMs);
    const pause = (): void => {
      if (!this.isStopped) this.pauses.set(job, setTimeout(again, pauseMs));
    };
    this.runs.set(job, job.run().catch(job.onFailure).then(pause));
  }
}
