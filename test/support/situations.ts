/** Shell for situations that many tests start from. */
export const TWO_COMMITS = "save one.txt 'Add one'; save two.txt 'Add two'";
export const TOPIC =
  "git switch -qc topic; save form.js 'Add the form'; save trace.js 'Add tracing'; save button.js 'Add the button'";
export const PUSHED_TOPIC = `${TOPIC}; git push -qu origin topic`;
export const DIVERGED = `${TOPIC}; git switch -q main; colleague save guide.md 'Write the guide'; git switch -q topic`;
export const CONFLICTING =
  "git switch -qc topic; sed -i s/5/topic/ lines.txt; git commit -qam 'Edit on topic'; git switch -q main; sed -i s/5/main/ lines.txt; git commit -qam 'Edit on main'; git switch -q topic";
/** Something staged, something unstaged and something untracked. */
export const DIRTY = 'echo staged >>src/main.js; git add src/main.js; echo unstaged >>README.md; echo loose >loose.txt';
