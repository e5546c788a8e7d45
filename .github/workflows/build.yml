name: Test and build

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - run: .ci/slurm install
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      - run: npm test

  installers:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            # The installed deb, since it brings the AppArmor profile that the sandbox needs.
            install: sudo apt-get update && sudo apt-get install -y ./release/*.deb
            app: /opt/Rephase/rephase
            display: xvfb-run --auto-servernum
          - os: windows-latest
            app: release/win-unpacked/Rephase.exe
          - os: macos-latest
            app: release/mac-arm64/Rephase.app/Contents/MacOS/Rephase
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - run: npm ci
      - run: npm run package
      - if: matrix.install
        run: ${{ matrix.install }}
      - run: ${{ matrix.display }} npm run test:app
        env:
          REPHASE_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: rephase-${{ matrix.os }}
          if-no-files-found: error
          path: |
            release/*.deb
            release/*.AppImage
            release/*.exe
            release/*.dmg
