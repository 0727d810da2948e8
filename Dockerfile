FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY . .
# npm ci also builds, through the prepare script. This Node has its own SQLite, so the addon goes.
RUN npm ci && npm prune --omit=dev --ignore-scripts && rm -r src adapters dist/sqlite

# Bookworm has git 2.39, the oldest that works.
FROM node:24-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates git openssh-client tini \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node -m 700 /var/lib/mulligan
COPY --from=build /app /app
ENV NODE_ENV=production MULLIGAN_STATE_DIR=/var/lib/mulligan HOST=0.0.0.0
USER node
WORKDIR /etc/mulligan
VOLUME /var/lib/mulligan
EXPOSE 3000
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
  CMD ["node", "/app/dist/adapters/server/health-check.js"]
# tini reaps what git and ssh leave behind, and passes SIGTERM to Mulligan alone, so that a push can finish.
ENTRYPOINT ["tini", "--", "node", "/app/dist/adapters/cli/launch.cjs"]
CMD ["serve"]
