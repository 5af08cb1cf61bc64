# Tests every change. Then a push to main publishes the site on GitHub Pages, and a tag `v…` makes a release.
name: Test and publish

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.ref }}

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 26
      - run: rustup update stable
      - uses: actions/cache@v6
        with:
          path: |
            ~/.cache/altl
            ~/.cargo/registry
            target
          key: build-${{ hashFiles('Cargo.lock', 'scripts/tools.sh') }}
          restore-keys: build-
      - run: scripts/test --all
      - run: scripts/pack
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist
      - uses: actions/upload-artifact@v7
        with:
          name: altl-site
          path: target/altl-site.zip

  pages:
    if: github.ref == 'refs/heads/main'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  command:
    if: github.ref_type == 'tag'
    needs: test
    strategy:
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v7
      - name: Build and pack the command
        shell: bash
        run: |
          rustup update stable
          cargo install --locked --path . --root packed
          packed/bin/altl check www/examples/sender.altl
          cp LICENSE NOTICES.md packed/bin
          tar -czf "altl-$RUNNER_OS-$RUNNER_ARCH.tar.gz" -C packed/bin .
      - uses: actions/upload-artifact@v7
        with:
          name: altl-${{ matrix.system }}
          path: altl-*.tar.gz

  release:
    needs: command
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: altl-*
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes altl-*
        env:
          GH_TOKEN: ${{ github.token }}
