-- As release 0.1.0 wrote it. Never edit it.
BEGIN TRANSACTION;
CREATE TABLE approvals (
    planId TEXT NOT NULL,
    person TEXT NOT NULL,
    at INTEGER NOT NULL,
    PRIMARY KEY (planId, person)
  );
INSERT INTO "approvals" VALUES('p2ac0103bf0','me@example.com',1798878011591);
INSERT INTO "approvals" VALUES('p61c00a229c','me@example.com',1798878011751);
INSERT INTO "approvals" VALUES('pc656b7a0e1','me@example.com',1798878011911);
INSERT INTO "approvals" VALUES('p068e2d4fae','me@example.com',1798878012065);
CREATE TABLE choices (id TEXT PRIMARY KEY, at INTEGER NOT NULL, choice TEXT NOT NULL);
INSERT INTO "choices" VALUES('kb56ba5911c',1798878012232,'{"steps":[{"branch":"kept","newName":"saved","name":"rename_branch","where":"both"}],"decisions":{}}');
CREATE TABLE conversations (key TEXT PRIMARY KEY, at INTEGER NOT NULL, memory TEXT NOT NULL);
INSERT INTO "conversations" VALUES('terminal',1798878012232,'{"subject":{},"pending":{"request":{"steps":[{"branch":"kept","newName":"saved","name":"rename_branch"}],"decisions":{},"unclear":[]},"step":0,"planId":"p6d8ed030f8"},"choices":[{"id":"kb56ba5911c","label":"Rename it on origin too","request":"Rename it on origin too"}],"showsCommit":false}');
CREATE TABLE events (
    at INTEGER NOT NULL,
    conversation TEXT NOT NULL,
    person TEXT NOT NULL,
    kind TEXT NOT NULL,
    detail TEXT NOT NULL
  );
INSERT INTO "events" VALUES(1798878011550,'terminal','me@example.com','text','drop the stash');
INSERT INTO "events" VALUES(1798878011586,'terminal','me@example.com','plan','I will drop stash@{0} "WIP on main: 43dc94d Add c"');
INSERT INTO "events" VALUES(1798878011589,'terminal','me@example.com','approve','{"type":"approve","planId":"p2ac0103bf0"}');
INSERT INTO "events" VALUES(1798878011605,'terminal','me@example.com','done','Done. That was operation 1: drop stash@{0} "WIP on main: 43dc94d Add c"');
INSERT INTO "events" VALUES(1798878011706,'terminal','me@example.com','text','discard my changes');
INSERT INTO "events" VALUES(1798878011747,'terminal','me@example.com','plan','I will discard the uncommitted changes in a.txt');
INSERT INTO "events" VALUES(1798878011749,'terminal','me@example.com','approve','{"type":"approve","planId":"p61c00a229c"}');
INSERT INTO "events" VALUES(1798878011768,'terminal','me@example.com','done','Done. That was operation 2: discard the uncommitted changes in a.txt');
INSERT INTO "events" VALUES(1798878011858,'terminal','me@example.com','text','undo my last commit but keep it on a branch called kept');
INSERT INTO "events" VALUES(1798878011907,'terminal','me@example.com','plan','I will take 43dc94d "Add c" off main and keep it on a new branch, kept');
INSERT INTO "events" VALUES(1798878011910,'terminal','me@example.com','approve','{"type":"approve","planId":"pc656b7a0e1"}');
INSERT INTO "events" VALUES(1798878011928,'terminal','me@example.com','done','Done. That was operation 3: take 43dc94d "Add c" off main and keep it on a new branch, kept');
INSERT INTO "events" VALUES(1798878012017,'terminal','me@example.com','text','push kept');
INSERT INTO "events" VALUES(1798878012061,'terminal','me@example.com','plan','I will push 2 commits from kept to a new branch, origin/kept, and track it');
INSERT INTO "events" VALUES(1798878012064,'terminal','me@example.com','approve','{"type":"approve","planId":"p068e2d4fae"}');
INSERT INTO "events" VALUES(1798878012095,'terminal','me@example.com','done','Done. That was operation 4: push 2 commits from kept to a new branch, origin/kept, and track it');
INSERT INTO "events" VALUES(1798878012211,'terminal','me@example.com','text','rename kept to saved');
INSERT INTO "events" VALUES(1798878012232,'terminal','me@example.com','plan','I will rename kept to saved');
CREATE TABLE operations (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    planId TEXT NOT NULL,
    status TEXT NOT NULL,
    at INTEGER NOT NULL,
    worktree TEXT NOT NULL,
    conversation TEXT NOT NULL,
    requester TEXT NOT NULL,
    intent TEXT NOT NULL,
    summary TEXT NOT NULL,
    links TEXT NOT NULL,
    plan TEXT NOT NULL
  , writing INTEGER NOT NULL DEFAULT 0);
INSERT INTO "operations" VALUES(1,'p2ac0103bf0','done',1798878011596,'','terminal','me@example.com','unstash','drop stash@{0} "WIP on main: 43dc94d Add c"','[]','{"summary":"drop stash@{0} \"WIP on main: 43dc94d Add c\"","before":{"refs":[],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[["stash",[{"id":"550445f95965d1519d517590bf89559f38c78c52","message":"WIP on main: 43dc94d Add c"}]]],"config":[],"gitFiles":[],"pullRequests":[]},"after":{"refs":[],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[["stash",[]]],"config":[],"gitFiles":[],"pullRequests":[]},"newCommits":[],"links":[]}',1);
INSERT INTO "operations" VALUES(2,'p61c00a229c','done',1798878011753,'','terminal','me@example.com','discard_changes','discard the uncommitted changes in a.txt','[]','{"summary":"discard the uncommitted changes in a.txt","before":{"refs":[["refs/heads/main","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[["a.txt",{"blob":"c10409136a7a75e025fa502a1b2fd7b62b77d279","kind":"file","permissions":420}]],"stashes":[],"config":[],"gitFiles":[],"pullRequests":[]},"after":{"refs":[["refs/heads/main","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[["a.txt",{"blob":"78981922613b2afb6025042ff6bd878ac1994e85","kind":"file"}]],"stashes":[],"config":[],"gitFiles":[],"pullRequests":[]},"newCommits":[],"links":[]}',1);
INSERT INTO "operations" VALUES(3,'pc656b7a0e1','done',1798878011914,'','terminal','me@example.com','undo_commits','take 43dc94d "Add c" off main and keep it on a new branch, kept','[]','{"summary":"take 43dc94d \"Add c\" off main and keep it on a new branch, kept","before":{"refs":[["refs/heads/main","43dc94df24f2e1d6d902a9f828277aa31b58d531"],["refs/heads/kept",null]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[["c.txt",[{"mode":"100644","id":"f2ad6c76f0115a6ba5b00456a849810e7ec0af20","stage":0}]]],"files":[["c.txt",{"blob":"f2ad6c76f0115a6ba5b00456a849810e7ec0af20","kind":"file","permissions":420}]],"stashes":[],"config":[],"gitFiles":[],"pullRequests":[]},"after":{"refs":[["refs/heads/main","4ce0683fb715440b32e66e1a55999cd55b45d4d6"],["refs/heads/kept","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[["c.txt",[]]],"files":[["c.txt",null]],"stashes":[],"config":[],"gitFiles":[],"pullRequests":[]},"newCommits":[],"links":[]}',1);
INSERT INTO "operations" VALUES(4,'p068e2d4fae','done',1798878012068,'','terminal','me@example.com','push','push 2 commits from kept to a new branch, origin/kept, and track it','[]','{"summary":"push 2 commits from kept to a new branch, origin/kept, and track it","before":{"refs":[["refs/heads/kept","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[["origin:refs/heads/kept",null]],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[],"config":[["local:branch.kept.remote",[]],["local:branch.kept.merge",[]]],"gitFiles":[],"pullRequests":[]},"after":{"refs":[["refs/heads/kept","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[["origin:refs/heads/kept","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[],"config":[["local:branch.kept.remote",["origin"]],["local:branch.kept.merge",["refs/heads/kept"]]],"gitFiles":[],"pullRequests":[]},"newCommits":[],"links":[]}',1);
CREATE TABLE plans (
    id TEXT PRIMARY KEY,
    status TEXT NOT NULL,
    conversation TEXT NOT NULL,
    worktree TEXT NOT NULL,
    expiresAt INTEGER NOT NULL,
    proposal TEXT NOT NULL,
    plan TEXT NOT NULL,
    at INTEGER NOT NULL
  );
INSERT INTO "plans" VALUES('p2ac0103bf0','applied','terminal','',1798878911582,'{"request":{"steps":[{"stashAction":"drop","name":"unstash"}],"decisions":{},"unclear":[]},"commands":["git stash drop ''stash@{0}''"],"afterwards":[],"requester":"me@example.com","needsSecondOpinion":false}','{"before":{"refs":[],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[["stash",[{"id":"550445f95965d1519d517590bf89559f38c78c52","message":"WIP on main: 43dc94d Add c"}]]],"config":[],"gitFiles":[],"pullRequests":[]},"after":{"refs":[],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[["stash",[]]],"config":[],"gitFiles":[],"pullRequests":[]},"summary":"drop stash@{0} \"WIP on main: 43dc94d Add c\"","newCommits":[],"links":[]}',1798878011582);
INSERT INTO "plans" VALUES('p61c00a229c','applied','terminal','',1798878911745,'{"request":{"steps":[{"name":"discard_changes"}],"decisions":{},"unclear":[]},"commands":["git reset --hard"],"afterwards":[],"requester":"me@example.com","needsSecondOpinion":false}','{"before":{"refs":[["refs/heads/main","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[["a.txt",{"kind":"file","blob":"c10409136a7a75e025fa502a1b2fd7b62b77d279","permissions":420}]],"stashes":[],"config":[],"gitFiles":[],"pullRequests":[]},"after":{"refs":[["refs/heads/main","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[["a.txt",{"blob":"78981922613b2afb6025042ff6bd878ac1994e85","kind":"file"}]],"stashes":[],"config":[],"gitFiles":[],"pullRequests":[]},"summary":"discard the uncommitted changes in a.txt","newCommits":[],"links":[]}',1798878011745);
INSERT INTO "plans" VALUES('pc656b7a0e1','applied','terminal','',1798878911905,'{"request":{"steps":[{"count":1,"mine":true,"newName":"kept","changes":"branch","name":"undo_commits"}],"decisions":{},"unclear":[]},"commands":["git branch kept","git reset --keep HEAD~1"],"afterwards":[],"requester":"me@example.com","needsSecondOpinion":false}','{"before":{"refs":[["refs/heads/main","43dc94df24f2e1d6d902a9f828277aa31b58d531"],["refs/heads/kept",null]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[["c.txt",[{"mode":"100644","id":"f2ad6c76f0115a6ba5b00456a849810e7ec0af20","stage":0}]]],"files":[["c.txt",{"kind":"file","blob":"f2ad6c76f0115a6ba5b00456a849810e7ec0af20","permissions":420}]],"stashes":[],"config":[],"gitFiles":[],"pullRequests":[]},"after":{"refs":[["refs/heads/main","4ce0683fb715440b32e66e1a55999cd55b45d4d6"],["refs/heads/kept","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[["c.txt",[]]],"files":[["c.txt",null]],"stashes":[],"config":[],"gitFiles":[],"pullRequests":[]},"summary":"take 43dc94d \"Add c\" off main and keep it on a new branch, kept","newCommits":[],"links":[]}',1798878011905);
INSERT INTO "plans" VALUES('p068e2d4fae','applied','terminal','',1798878912059,'{"request":{"steps":[{"branch":"kept","name":"push"}],"decisions":{},"unclear":[]},"commands":["git push -u origin kept"],"afterwards":[],"requester":"me@example.com","needsSecondOpinion":false}','{"before":{"refs":[["refs/heads/kept","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[["origin:refs/heads/kept",null]],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[],"config":[["local:branch.kept.remote",[]],["local:branch.kept.merge",[]]],"gitFiles":[],"pullRequests":[]},"after":{"refs":[["refs/heads/kept","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[["origin:refs/heads/kept","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[],"config":[["local:branch.kept.remote",["origin"]],["local:branch.kept.merge",["refs/heads/kept"]]],"gitFiles":[],"pullRequests":[]},"summary":"push 2 commits from kept to a new branch, origin/kept, and track it","newCommits":[],"links":[]}',1798878012059);
INSERT INTO "plans" VALUES('p6d8ed030f8','pending','terminal','',1798878912230,'{"request":{"steps":[{"branch":"kept","newName":"saved","name":"rename_branch"}],"decisions":{},"unclear":[]},"commands":["git branch -m kept saved"],"afterwards":[],"requester":"me@example.com","needsSecondOpinion":false}','{"before":{"refs":[["refs/heads/kept","43dc94df24f2e1d6d902a9f828277aa31b58d531"],["refs/heads/saved",null]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[],"config":[["local:branch.kept.remote",["origin"]],["local:branch.saved.remote",[]],["local:branch.kept.merge",["refs/heads/kept"]],["local:branch.saved.merge",[]]],"gitFiles":[],"pullRequests":[]},"after":{"refs":[["refs/heads/kept",null],["refs/heads/saved","43dc94df24f2e1d6d902a9f828277aa31b58d531"]],"remoteRefs":[],"head":[["HEAD","refs/heads/main"]],"index":[],"files":[],"stashes":[],"config":[["local:branch.kept.remote",[]],["local:branch.saved.remote",["origin"]],["local:branch.kept.merge",[]],["local:branch.saved.merge",["refs/heads/kept"]]],"gitFiles":[],"pullRequests":[]},"summary":"rename kept to saved","newCommits":[],"links":[]}',1798878012230);
CREATE TABLE remoteMoves (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    ref TEXT NOT NULL,
    fromId TEXT,
    toId TEXT,
    kind TEXT NOT NULL,
    after INTEGER NOT NULL,
    at INTEGER NOT NULL,
    operation INTEGER,
    announced INTEGER NOT NULL DEFAULT 0
  );
CREATE TABLE sighting (one INTEGER PRIMARY KEY, firstAt INTEGER NOT NULL, lastAt INTEGER NOT NULL, refs TEXT NOT NULL);
CREATE UNIQUE INDEX oneOperationPerPlan ON operations (planId) WHERE status != 'failed';
CREATE INDEX operationsByStatus ON operations (status, worktree);
CREATE INDEX eventsByTime ON events (at);
CREATE INDEX remoteMovesByTime ON remoteMoves (at);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('operations',4);
COMMIT;
PRAGMA user_version = 2;
