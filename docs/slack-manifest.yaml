# Paste at https://api.slack.com/apps under "Create New App", "From a manifest". slack.md has the steps.
display_information:
  name: Mulligan
  description: Ask for a git change in plain words, see the exact result, approve, undo.
  background_color: "#1f3d2f"
features:
  app_home:
    home_tab_enabled: false
    messages_tab_enabled: true
    messages_tab_read_only_enabled: false
  bot_user:
    display_name: mulligan
    always_online: true
  slash_commands:
    - command: /mulligan
      description: Ask about a repository, or preview a change to it
      usage_hint: undo my last two commits but keep them on a branch
      should_escape: true
oauth_config:
  scopes:
    bot:
      - app_mentions:read
      - chat:write
      - commands
      - files:read
      - files:write
      - im:history
settings:
  event_subscriptions:
    bot_events:
      - app_mention
      - message.im
  interactivity:
    is_enabled: true
  org_deploy_enabled: false
  socket_mode_enabled: true
  token_rotation_enabled: false
