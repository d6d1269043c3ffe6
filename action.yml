name: shader-clippy
description: Lints HLSL, and shows the findings on the lines of a pull request.
inputs:
  paths:
    description: Files, folders and wildcards, one a line.
    default: .
  args:
    description: More flags for `shader-clippy lint`, parted by spaces or lines.
    default: ""
  fail-on:
    description: The lowest level that fails the step, `warning` or `error`.
    default: warning
runs:
  using: composite
  steps:
    - shell: bash
      env:
        GH_TOKEN: ${{ github.token }}
        RELEASE_REPOSITORY: ${{ github.action_repository }}
        RELEASE_TAG: ${{ github.action_ref }}
        LINT_PATHS: ${{ inputs.paths }}
        LINT_ARGS: ${{ inputs.args }}
        LINT_FAIL_ON: ${{ inputs.fail-on }}
      run: bash "${GITHUB_ACTION_PATH//\\//}/scripts/run-action"
