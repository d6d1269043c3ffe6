name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  test:
    uses: ./.github/workflows/test.yml

  publish:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Check that the tag is the packages' version
        run: ls "shader-clippy-${GITHUB_REF_NAME#v}"-*
      - run: sha256sum shader-clippy* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes shader-clippy* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
