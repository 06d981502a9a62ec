# Builds the archives and the npm packages for a tag, and attaches them to a draft release.
# It publishes nothing: docs/installing.md has the last steps.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A static binary runs on every Linux, Alpine too.
          - { platform: linux-x64, runner: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
          - { platform: darwin-x64, runner: macos-15-intel, target: x86_64-apple-darwin }
          - { platform: darwin-arm64, runner: macos-15, target: aarch64-apple-darwin }
          - { platform: win32-x64, runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
    steps:
      # The binary embeds the templates, which must have the same line ends everywhere.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with: { node-version: 22, package-manager-cache: false }
      - if: runner.os == 'Linux'
        run: sudo apt-get update -qq && sudo apt-get install -y -qq musl-tools && echo CC=musl-gcc >> "$GITHUB_ENV"
      - run: rustup target add "$TARGET"
      - run: npm/pack out --target "$TARGET"
      - name: Install the packages, and build a site
        run: |
          mkdir ../trial && cp out/*.tgz ../trial && cd ../trial && echo '{}' > package.json
          npm install --offline --no-audit ./*.tgz
          npm ci --offline --no-audit
          node_modules/.bin/docs init && node_modules/.bin/docs build --strict
      - name: Make the archive
        run: |
          name="hyperdocs-$PLATFORM"
          mkdir "$name" && cp ../trial/node_modules/@hyperdocs/"$PLATFORM"/{bin/*,LICENSE,THIRD-PARTY-LICENSES.md} "$name"
          if [[ $PLATFORM == win32-* ]]; then 7z a "out/$name.zip" "$name"; else tar -czf "out/$name.tar.gz" "$name"; fi
      # Every job makes the same launcher, and one copy is enough.
      - if: matrix.platform != 'linux-x64'
        run: rm out/hyperdocs-cli-*.tgz
      - uses: actions/upload-artifact@v7
        with: { name: "${{ matrix.platform }}", path: out }
  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with: { path: out, merge-multiple: true }
      - name: Hold the tag to the version in Cargo.toml
        run: test -f "out/hyperdocs-cli-${GITHUB_REF_NAME#v}.tgz"
      - run: cd out && sha256sum hyperdocs-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" out/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
