/** PyTorch's scores for these are kept with the weights, and a test holds the TypeScript arithmetic to them. */
export const SAMPLES = [
  'status: status',
  'discard_changes: hands off level1.json, but thorw away the rest',
  'stash: stash it >> switch_branch: then go to main >> pull: and pull --rebase',
  'squash: 把最近三个 commit 合成一个',
];
