// npm runs this when it installs lowrank from git, which holds no build. pnpm runs it on each install of the
// workspace, the one that setup.js starts included, and then there is nothing to do.
if (!process.env.npm_config_user_agent?.startsWith("pnpm")) await import("./setup.js");
