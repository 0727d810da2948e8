# Copy to mulligan.yaml, then run `mulligan doctor`. Tokens go in .env, never here.
# Every key is explained in docs/server.md.
repos:
  shop:
    url: https://github.com/acme/shop.git # any git URL, or a path from this file's folder
    channels: [slack:C0123456789, discord:987654321098765432] # it answers about shop only there
    protected: [release/*] # never rewritten or deleted, like the default branch
    writers: [dana] # may plan and approve; "*" is everyone in those channels
    maintainers: [lee] # writers who may also give the second approval
    announce: false # true tells those channels when a protected branch is force-pushed or deleted
    fetchEveryMinutes: 5 # 0 fetches only for a request

people:
  dana:
    name: Dana Müller
    emails: [dana@example.com]
    slack: U0123456789
    discord: 123456789012345678
  lee:
    name: Lee Park
    emails: [lee@example.com, lee@example.org]
    slack: U0987654321
