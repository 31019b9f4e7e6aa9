packages:
  - packages/*
  - apps/*
  - benchmarks
lockfileIncludeTarballUrl: false
onlyBuiltDependencies:
  - esbuild
