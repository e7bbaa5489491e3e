# `npm run installers` builds these for the system that it runs on.
appId: org.counterweight.Counterweight
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: dist
icon: src-renderer/public/icon.png
publish: null
# The deb target insists on a homepage. The project has none, so the field is left empty.
extraMetadata:
  homepage: ''

# The packages in `dependencies` are added to these. Everything else is bundled.
files:
  - LICENSE
  - examples/*.json
  - examples/data/**
  - out/{main,preload,renderer}/**
  - '!out/main/{cli,library}.js'
  # What only a compiler or a browser would read.
  - '!**/node_modules/node-addon-api{,/**}'
  - '!**/node_modules/better-sqlite3/{deps,src}{,/**}'
  - '!**/node_modules/pdfmake/{build,fonts,src}{,/**}'
  - '!**/node_modules/**/*.map'
  # SQLite for other systems.
  - '!**/node_modules/better-sqlite3/prebuilds/!(${platform}-*)'
  # Reports are set in one family.
  - '!**/node_modules/dejavu-fonts-ttf/{*.txt,NEWS,fontconfig/**,ttf/!(DejaVuSansCondensed*)}'

# SQLite comes prebuilt against Node-API, so the same binary serves Electron. It cannot load from an archive.
npmRebuild: false
asarUnpack:
  - '**/*.node'

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # There are no cookies, and their key would cost a keychain prompt.
  enableCookieEncryption: false
  # Setting a fuse breaks the signature, and Apple silicon runs nothing unsigned.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: counterweight
    name: Counterweight workspace
    description: Counterweight workspace
    mimeType: application/x-counterweight
    role: Editor

win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.finance
  darkModeSupport: true

linux:
  target: [AppImage, deb]
  category: Office;Finance
  # "counterweight" is the command line.
  executableName: counterweight-desktop
  syncDesktopName: true
  maintainer: The Counterweight contributors
