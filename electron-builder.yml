# `npm run dist` builds this system's installers into release/. See docs/install.md.
appId: app.pitscope.desktop
productName: Pitscope
directories:
  output: release
  buildResources: resources

# Worker threads, and the plug-ins' types, need real files.
asar: false
# The only native code is ssh2's optional speed-up, which it does without.
npmRebuild: false
allowMissingDependencies: false
files:
  - dist/**
  - schemas/**
  - examples/**
  - resources/icon.png
  - LICENSE
  - "!**/node_modules/{buildcheck,cpu-features,nan}/**"
  - "!**/*.{node,map}"
publish: null

# The engine is a utility process with threads, which needs none of these. The two fuses for an asar stay off, and so
# does cookie encryption: the one cookie is never stored, and an unsigned app would ask for a Mac's keychain.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false

icon: resources/icon.png
fileAssociations:
  - ext: wpilog
    name: WPILib data log
    description: WPILib data log
    mimeType: application/x-wpilog
    role: Viewer
  - ext: dslog
    name: FRC Driver Station log
    description: FRC Driver Station log
    mimeType: application/x-dslog
    role: Viewer
  - ext: dsevents
    name: FRC Driver Station events
    description: FRC Driver Station events
    mimeType: application/x-dsevents
    role: Viewer
  - ext: revlog
    name: REV status log
    description: REV status log
    mimeType: application/x-revlog
    role: Viewer
  - ext: hoot
    name: CTRE Hoot log
    description: CTRE Hoot log
    mimeType: application/x-hoot
    role: Viewer

win:
  target: [nsis, portable]
nsis:
  # For the current user alone, so that a school's laptop asks for no administrator.
  oneClick: true
  perMachine: false
  artifactName: Pitscope-${version}-setup.${ext}
portable:
  artifactName: Pitscope-${version}-portable.${ext}
  # A folder for each start. By default two copies share one, which each deletes. electron-builder's manual says
  # `false` for this, but its code takes only `true`.
  unpackDirName: true

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.developer-tools
  # Apple silicon runs nothing unsigned; this signs without a certificate.
  identity: "-"
  hardenedRuntime: false
  extendInfo:
    NSLocalNetworkUsageDescription: Pitscope connects to your robot on the local network.

linux:
  target: [AppImage, deb]
  category: Development
  maintainer: Pitscope contributors
  synopsis: Telemetry viewer for FRC robots
