name: Browser
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
defaults:
  run:
    shell: bash
jobs:
  # The WebAssembly toolchain is Debian 12's, and code-server needs Node.js 20.
  test:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    env:
      SCREENSHOTS: /tmp/screenshots
    steps:
      - uses: actions/checkout@v4
      - run: scripts/build
      - run: scripts/build-playground
      - run: scripts/test-playground
      - run: scripts/test-editor
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: screenshots
          path: /tmp/screenshots
      - uses: actions/upload-pages-artifact@v3
        with:
          path: build-playground/site

  publish:
    needs: test
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4
