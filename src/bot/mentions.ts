// Marks what a reply names. It is done here, once, so that a handler writes plain sentences and gets links for free.

import type { ObjectId } from '../git/names.js';
import { shortName } from '../git/names.js';
import type { Transition } from '../plan/state.js';
import type { Block } from '../reply/blocks.js';
import type { Mention } from '../reply/spans.js';
import { spansIn } from '../reply/spans.js';
import type { Response } from './request.js';
import type { Turn } from './turn.js';

const COMMIT_ID = /\b[0-9a-f]{7,64}\b/g;
const MOST_COMMITS = 200;
const MOST_PATHS = 500;

const textsOf = (block: Block): string[] => (block.type === 'list' ? block.items : 'text' in block ? [block.text] : []);

/** The files that a plan touches. */
export function pathsIn({ before }: Transition): Mention[] {
  const paths = [...new Set([...before.files.keys(), ...before.index.keys()])].sort();
  return paths.slice(0, MOST_PATHS).map((text) => ({ kind: 'path', text }));
}

export async function withSpans(
  { draft, conversation }: Turn,
  { blocks, plan, mentions = [] }: Response,
): Promise<Block[]> {
  const whole = blocks.flatMap(textsOf).join('\n');
  const changed = plan?.refs.map(({ name }) => name) ?? [];
  const inFocus = new Set([...changed, draft.head, draft.originalHead, conversation.subject.branch]);
  const words = new Set(whole.split(/[\s,;:()]+/).map((word) => word.replace(/[.?!]$/, '')));
  const listed = new Set(
    blocks.flatMap((block) => (block.type === 'list' ? block.items.map((item) => item.split(/[\s:]/)[0]) : [])),
  );
  const refs = [...new Set([...draft.refs.keys(), ...changed])].flatMap((ref): Mention[] => {
    const text = shortName(ref);
    // A branch may be called "test" or "undo", so an ordinary word counts only where the reply is about that branch.
    const couldBeWord =
      /^\p{L}+$/u.test(text) && !inFocus.has(ref) && !listed.has(text) && !['main', 'master'].includes(text);
    return words.has(text) && !couldBeWord ? [{ kind: 'ref', ref, text }] : [];
  });
  const ids = [...new Set(whole.match(COMMIT_ID))].slice(0, MOST_COMMITS);
  const commits = await Promise.all(
    ids.map(async (text): Promise<Mention[]> => {
      const id = await draft.repository.objects.commitFrom(text as ObjectId, '').catch(() => null);
      return id?.startsWith(text) ? [{ kind: 'commit', id, text }] : [];
    }),
  );
  const all = [...refs, ...commits.flat(), ...mentions];
  return blocks.map((block) => {
    const spans = textsOf(block).flatMap((text, item) =>
      spansIn(text, all).map((span) => (block.type === 'list' ? { ...span, item } : span)),
    );
    return spans.length > 0 ? { ...block, spans } : block;
  });
}
