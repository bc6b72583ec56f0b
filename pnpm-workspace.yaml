packages:
  - "."
  - packages/*
  - apps/*

verifyDepsBeforeRun: install
engineStrict: true
updateNotifier: false
shellEmulator: true
allowBuilds:
  esbuild: false
# flatgeobuf would bring all of OpenLayers.
ignoredOptionalDependencies:
  - ol
