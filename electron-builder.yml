# Build each platform on itself: npm installs only that platform's Node, which the package carries to run the service.
appId: org.cuttle.workstation
productName: Cuttle
artifactName: cuttle-${version}-${os}-${arch}.${ext}
directories:
  output: release
icon: main/desktop/icon.png
publish: null

files:
  - dist/node/**
  - dist/ui/**
  - projects/**
  - tech/**
  - LICENSE
  - "!node_modules/better-sqlite3/{deps,src}/**"
  - "!node_modules/node-*/{include,share}/**"

# The service runs on plain Node, which cannot read inside the archive.
asarUnpack:
  - package.json
  - dist/**
  - projects/**
  - tech/**
  - node_modules/**

# SQLite's prebuilt addon is loaded by Node, never by Electron.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  resetAdHocDarwinSignature: true

fileAssociations:
  - { ext: cuttle, name: Cuttle project, mimeType: application/x-cuttle, role: Editor, rank: Owner }
  - { ext: gds, name: GDSII layout, mimeType: application/x-gdsii, role: Viewer, rank: Alternate }
  - { ext: oas, name: OASIS layout, mimeType: application/x-oasis-layout, role: Viewer, rank: Alternate }
  - { ext: cif, name: CIF layout, mimeType: application/x-caltech-cif, role: Viewer, rank: Alternate }
  - { ext: mag, name: Magic layout, mimeType: application/x-magic-layout, role: Viewer, rank: Alternate }

linux:
  # Prefer the .deb: it installs the AppArmor profile without which Ubuntu 24.04 refuses Electron's sandbox.
  target: [deb, AppImage]
  # The name `cuttle` belongs to the command line.
  executableName: cuttle-desktop
  category: Science;Electronics
  synopsis: Chip layout workstation
  maintainer: The Cuttle project

mac:
  target: [dmg]
  category: public.app-category.developer-tools

win:
  target: [nsis]

nsis:
  oneClick: false
  # File associations need an installation for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
