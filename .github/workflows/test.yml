name: Test
on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
permissions:
  contents: read
defaults:
  run:
    shell: bash
jobs:
  # The style checks depend on the versions of the tools, which are Debian 12's.
  debian:
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        script: [.ci/run, scripts/check-windows]
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: ${{ matrix.script }}

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An old glibc lets the package run on more systems.
          - os: ubuntu-22.04
            flags: -DCMAKE_CXX_COMPILER=g++-12
          - os: windows-latest
          - os: macos-latest
    runs-on: ${{ matrix.os }}
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install jsonschema
      - run: >
          cmake -B build -DSHADER_CLIPPY_TESTS=ON -DSHADER_CLIPPY_SELF_CONTAINED=ON
          ${{ matrix.flags }}
      - run: cmake --build build --config Release --parallel 4
      - run: ctest --test-dir build -C Release --parallel 4 --output-on-failure
      - run: cpack -C Release
        working-directory: build
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: |
            build/*.tar.gz
            build/*.deb
            build/*.zip
          if-no-files-found: error
      - run: |
          cmake --install build --config Release --prefix "$RUNNER_TEMP/installed"
          echo "$RUNNER_TEMP/installed/bin" >>"$GITHUB_PATH"
      - uses: ./
        with:
          paths: examples
          fail-on: error
