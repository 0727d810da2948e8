export interface Job {
  everyMs: number;
  run(): Promise<void>;
  /** Not called again for the same error until a run has succeeded. */
  onFailure(error: unknown): void;
}

/** Repeats jobs. Each pause begins when a run ends, so a job never overlaps itself, and none waits for another. */
export class Timers {
  private isStopped = false;
  private readonly pauses = new Map<Job, NodeJS.Timeout>();
  private readonly failures = new Map<Job, string>();
  private readonly runs = new Map<Job, Promise<void>>();

  /** All run at once, and it waits for those first runs. Their first pauses differ, which spreads the later runs out. */
  async start(jobs: readonly Job[]): Promise<void> {
    for (const [index, job] of jobs.entries()) this.run(job, (job.everyMs * (index + 1)) / jobs.length);
    await Promise.all(this.runs.values());
  }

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
    const onFailure = (error: unknown): void => {
      if (!this.isStopped && this.failures.get(job) !== String(error)) job.onFailure(error);
      this.failures.set(job, String(error));
    };
    this.runs.set(
      job,
      job
        .run()
        .then(() => this.failures.delete(job), onFailure)
        .then(pause),
    );
  }
}
