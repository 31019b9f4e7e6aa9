packages:
  - packages/*
  - apps/*
  - benchmarks
lockfileIncludeTarballUrl: false
onlyBuiltDependencies:
  - esbuild
ignoredBuiltDependencies:
  - koffi
  - webgpu
# Otherwise every checkout would download the CUDA binding, an optional peer.
autoInstallPeers: false
peerDependencyRules:
  # For VitePress's hosted search, which the site does not use.
  ignoreMissing:
    - search-insights
