import type { World } from './world.js';

/** Shell that makes an empty repository beside the checkout. */
export const bare = (name: string) => `git init -q --bare -b main ../${name}.git`;

/** Shell in which a colleague pushes a commit to a branch, from a clone of their own. */
export const colleaguePushes = (file: string, branch = 'main', repository = 'origin') =>
  `git clone -q -b ${branch} ../${repository}.git ../theirs; (cd ../theirs; colleague save ${file} 'Write ${file}'; git push -q); rm -rf ../theirs`;

/** The refs of every repository beside the checkout, and the checkout's own. */
export const refsEverywhere = (world: World) =>
  world.sh(
    "for each in ../*.git .git; do echo $each; git -C $each for-each-ref --format='%(refname) %(objectname)' | grep -v -e ^refs/mulligan/ -e '/HEAD ' || true; done",
  );
