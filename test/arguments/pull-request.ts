import { onTestFinished } from 'vitest';
import { openRemote } from '../../src/index.js';
import { fakeGitHub } from '../forge/fake-github.js';
import { ME, type World } from '../support/world.js';

/** Gives the world a hosted bot whose GitHub has topic as pull request 42. */
export async function withPullRequest(world: World) {
  const { url, variables, addPull } = await fakeGitHub(world);
  addPull({ number: 42, head: 'topic' });
  const bot = await openRemote({ url, variables, email: ME, stateDirectory: world.stateDirectory });
  onTestFinished(() => bot.close());
  world.bot = async () => bot;
}
