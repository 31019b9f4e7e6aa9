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
  # Only its LZF plugin is used, and the tests load that.
  allowedVersions:
    h5wasm-plugins>h5wasm: "0.10"
