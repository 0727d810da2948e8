/** Shell that installs a hook. */
export const hook = (name: string, body: string, folder = '.git/hooks') =>
  `mkdir -p ${folder}; cat >${folder}/${name} <<'END'\n#!/bin/sh\n${body}\nEND\nchmod +x ${folder}/${name}`;
