// The commands that stay out of the terminal's bundle, so that their libraries cost it nothing. Node loads each from
// its own modules, which means that it shares no classes or variables with the bundle.
// This file is CommonJS because the bundle can `require`, but cannot `import`.
export = {
  serve: () => import('../server/serve.js'),
  doctor: () => import('../server/doctor.js'),
  mcp: () => import('../mcp/mcp.js'),
};
