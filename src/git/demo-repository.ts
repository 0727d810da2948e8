import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { type Environment, runGit } from './process.js';
import { requireGit } from './version.js';

const SUGGESTIONS = [
  'show me the graph of all branches',
  'undo my last two commits but keep them on a branch',
  'undo that',
  'revert the commit "Add a search box"',
  'throw away my uncommitted changes',
  'what happened?',
];

// Whatever the user's own config says, the demo neither needs an identity nor signs nor runs hooks.
const SETTINGS = {
  'user.name': 'Demo',
  'user.email': 'demo@example.com',
  'commit.gpgsign': 'false',
  'tag.gpgsign': 'false',
  'core.hooksPath': '.git/hooks',
};

/** A scratch checkout with an origin, a merged and an open branch, two unpushed commits and an uncommitted edit. */
export async function buildDemoRepository(): Promise<{ directory: string; suggestions: string[] }> {
  await requireGit();
  const root = await mkdtemp(path.join(tmpdir(), 'mulligan-demo-'));
  const directory = path.join(root, 'shop');
  await mkdir(path.join(directory, 'src'), { recursive: true });

  let clock = Math.floor(Date.now() / 1000) - 6 * 3600;
  const git = async (...args: string[]): Promise<void> => {
    const date = `${clock} +0000`;
    const env: Environment = {
      GIT_DIR: undefined,
      GIT_WORK_TREE: undefined,
      GIT_INDEX_FILE: undefined,
      GIT_AUTHOR_DATE: date,
      GIT_COMMITTER_DATE: date,
    };
    await runGit({ directory, env }, args);
  };
  const commit = async (file: string, content: string, subject: string): Promise<void> => {
    clock += 25 * 60;
    await writeFile(path.join(directory, file), `${content}\n`);
    await git('add', '--force', file);
    await git('commit', '-m', subject);
  };

  await git('init', '--bare', '--template=', '--initial-branch=main', path.join(root, 'origin.git'));
  await git('init', '--template=', '--initial-branch=main');
  for (const [key, value] of Object.entries(SETTINGS)) await git('config', key, value);
  await git('remote', 'add', 'origin', path.join(root, 'origin.git'));
  await commit('README.md', '# Shop', 'Start the shop');
  await commit('src/cart.js', 'export const cart = [];', 'Add the cart');
  await git('switch', '-c', 'search');
  await commit('src/search.js', 'export const search = () => [];', 'Add a search box');
  await git('switch', 'main');
  await commit('src/prices.js', "export const currency = 'EUR';", 'Show prices');
  await git('merge', '--no-ff', '-m', 'Merge the search box', 'search');
  await git('branch', '-d', 'search');
  await git('switch', '-c', 'login');
  await commit('src/login.js', 'export const login = () => true;', 'Add a login form');
  await git('switch', 'main');
  await git('push', '--set-upstream', 'origin', 'main', 'login');
  await git('remote', 'set-head', 'origin', 'main');
  await commit('src/cache.js', 'export const cache = new Map();', 'Try a cache');
  await commit('src/cache.js', 'export const cache = new Map();\nexport const size = 100;', 'Tune the cache');
  await writeFile(path.join(directory, 'README.md'), '# Shop\n\nA note that is not committed yet.\n');
  return { directory, suggestions: SUGGESTIONS };
}
