/** The little that the graph needs to know about a commit. */
export interface GraphCommit {
  id: string;
  parents: readonly string[];
  subject: string;
  authorName: string;
  /** Committer time, in seconds. */
  time: number;
}

export type ReadCommit = (id: string) => Promise<GraphCommit>;

export interface RefLabel {
  /** A short name: main, origin/main, v1.0, or HEAD when detached. */
  name: string;
  kind: 'branch' | 'remote' | 'tag' | 'head';
  commit: string;
  /** The branch that is checked out. */
  current: boolean;
}

export interface PreviewInput {
  readCommit: ReadCommit;
  /** Every label in the repository, on each side; there may be thousands. Those that differ are the plan's. */
  before: readonly RefLabel[];
  after: readonly RefLabel[];
  /** Commits that the plan makes. */
  created: ReadonlySet<string>;
  /** Commits that no branch or tag will reach afterwards. */
  abandoned: ReadonlySet<string>;
  /** Commits that must be in view although no label moves to them, such as the one being reverted. */
  focus: readonly string[];
}

export interface HistoryInput {
  readCommit: ReadCommit;
  labels: readonly RefLabel[];
  tips: readonly string[];
  limit: number;
}
