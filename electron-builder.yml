appId: org.rephase.workbench
productName: Rephase
directories:
  output: release
  buildResources: assets/icons

# Everything but SQLite is bundled. Of better-sqlite3 only the scripts and the prebuilt addons are needed.
files:
  - dist/electron/**
  - dist/renderer/**
  - dist/workers/**
  - LICENSE
  - '!node_modules/zod/**'
  - '!node_modules/node-addon-api/**'
  - '!node_modules/better-sqlite3/{deps,src}/**'
asarUnpack:
  - dist/workers/**
# better-sqlite3 uses Node-API, so its addon fits Electron as it is.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  # Setting fuses breaks the signature, without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: rephase
    name: Rephase project
    mimeType: application/x-rephase
    role: Editor

linux:
  # Prefer the deb: it installs the AppArmor profile that Chromium's sandbox needs on Ubuntu 24.04.
  target: [deb, AppImage]
  category: Science
  maintainer: The Rephase developers
  icon: assets/icons
mac:
  target: dmg
  category: public.app-category.education
  icon: assets/icons/512x512.png
win:
  target: [nsis, portable]
  icon: assets/icons/512x512.png
nsis:
  artifactName: ${productName}-${version}-setup.${ext}
  # File associations need it.
  perMachine: true
portable:
  artifactName: ${productName}-${version}-portable.${ext}
