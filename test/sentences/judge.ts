// Says a sentence to a repository, approves any plan, and compares the result with what real git gives.
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { packagePath } from '../../src/package-root.js';
import { World } from '../support/world.js';

export interface Sentence {
  repository: string;
  style: string;
  language: string;
  /** `{{REV}}` stands for that commit's id. */
  say: string;
  setup?: string;
  /** Git commands, any of which gives a right result. Without them, no plan may be made. */
  like?: string[];
  /** Shell that must succeed after the plan. */
  check?: string;
  /** What the answer to a question must hold. */
  mentions?: string[];
  /** A new branch may have any name. */
  anyName?: boolean;
}

/** `asked` is a question where the sentence was clear. `missed` is a refusal, or an answer without the facts. */
export const VERDICTS = ['right', 'asked', 'missed', 'wrong'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const sentencesIn = (file: string): Sentence[] =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** `next ARGUMENTS` runs a git command that commits, dated after the last commit as `save` does. */
const NEXT = `next() {
  local date="@$(($(git log -1 --format=%ct) + 120)) +0100"
  GIT_AUTHOR_DATE=$date GIT_COMMITTER_DATE=$date git "$@"
}
`;

export const repositoryCalled = (name: string) =>
  World.create(NEXT + readFileSync(packagePath('test', 'sentences', 'repositories', `${name}.sh`), 'utf8'));

function resultIn(world: World, knownRefs?: string[]) {
  const { refs, origin, head, index, files, stashes } = world.likeness({ messages: false });
  const isNew = (name: string) => knownRefs && name.startsWith('refs/') && !knownRefs.includes(name);
  const listed = (ids: object) =>
    Object.entries(ids)
      .map(([name, id]) => `${isNew(name) ? 'new' : name} ${id}`)
      .sort();
  return { refs: listed(refs), origin: listed(origin), head: isNew(head) ? 'new' : head, index, files, stashes };
}

function succeeds(world: World, script = 'true') {
  try {
    world.sh(script);
    return true;
  } catch {
    return false;
  }
}

/** The verdict, and the start of the reply. */
export async function judge(
  base: World,
  { say, setup, like, check, mentions, anyName }: Sentence,
): Promise<[Verdict, string]> {
  const copy = () => {
    const twin = base.twin();
    if (setup) twin.sh(setup);
    return twin;
  };
  const world = copy();
  const before = anyName ? world.snapshot() : undefined;
  const knownRefs = before && Object.keys({ ...before.refs, ...before.origin });
  const reply = await world.say(say.replace(/\{\{(.+?)\}\}/g, (_, rev) => world.sh(`git rev-parse --short '${rev}'`)));
  const gist = reply.text.replace(/\s+/g, ' ').slice(0, 160);
  const verdict = async (): Promise<Verdict> => {
    if (!like && reply.kind === 'plan') return 'wrong';
    if (!like && !mentions) return 'right';
    if (reply.kind === 'question') return 'asked';
    const holds = mentions?.every((fact) => reply.text.toLowerCase().includes(fact.toLowerCase()));
    if (!like) return reply.kind === 'answer' && holds ? 'right' : 'missed';
    if (!reply.plan || (await world.say({ type: 'approve', planId: reply.plan.id })).kind !== 'done') return 'missed';
    const result = resultIn(world, knownRefs);
    const isGits = like.some((commands) => {
      const byGit = copy();
      byGit.sh(commands);
      return isDeepStrictEqual(resultIn(byGit, knownRefs), result);
    });
    return isGits && succeeds(world, check) ? 'right' : 'wrong';
  };
  try {
    return [await verdict(), gist];
  } finally {
    await world.restart();
  }
}
