# Builds the packages for a version's tag, tries each on its own system, and drafts a release of them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  build-linux:
    runs-on: ubuntu-latest
    # The program asks for the C library that it is built with, so it is built with an old one: 2.35.
    container: ubuntu:22.04
    steps:
      - run: apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y ca-certificates curl git python3
      - uses: actions/checkout@v5
      - run: |
          curl --proto '=https' --tlsv1.2 -sSf -o rustup-init.sh https://sh.rustup.rs
          sh rustup-init.sh -y --profile minimal --default-toolchain "$RUSTUP_TOOLCHAIN"
          rm rustup-init.sh
          echo "$HOME/.cargo/bin" >>"$GITHUB_PATH"
      - run: .ci/package
      - uses: actions/upload-artifact@v6
        with:
          name: linux
          path: target/dist/porowave*

  build:
    strategy:
      matrix:
        include:
          - { runner: macos-latest, script: .ci/package-macos }
          - { runner: windows-latest, script: .ci/wheel target/dist }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: ${{ matrix.script }}
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.runner }}
          path: target/dist/porowave*

  try:
    needs: [build-linux, build]
    strategy:
      matrix:
        include:
          - { runner: ubuntu-latest, unpack: sudo apt-get update && sudo apt-get install -y ./*.deb, program: porowave }
          - { runner: windows-latest, unpack: unzip -j ./*windows*.zip '*/porowave.*', program: ./porowave.com }
          - { runner: macos-latest, unpack: ditto -x -k ./*macos.zip ., program: Porowave.app/Contents/MacOS/porowave }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: ${{ matrix.unpack }}
      - run: |
          ${{ matrix.program }} run channel-drop --accuracy draft -o "é 1.pwr"
          ${{ matrix.program }} plot "é 1.pwr" -o "é 1.pdf"
      - uses: actions/setup-python@v6
        with:
          python-version: "3.x"
      - run: |
          python -m pip install --no-index --no-deps --find-links . porowave
          python -m pip install porowave
          python -c "import glob, porowave; print(porowave.Result.open(glob.glob('*.pwr')[0]).extend(2).measures())"

  publish:
    needs: try
    if: github.ref_type == 'tag'
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: |
          sha256sum porowave* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes porowave* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
