# Builds the wheel and the .vsix for a tag such as v1.2.3, and attaches them to the run. It publishes nothing.
name: Packages

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  checks:
    uses: ./.github/workflows/checks.yml

  build:
    needs: checks
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Compare the tag with the version
        run: |
          grep --quiet --fixed-strings "\"${GITHUB_REF_NAME#v}\"" lanthorn/version.py ||
            { echo "::error::The tag is not the version in lanthorn/version.py."; exit 1; }
      - uses: ./.github/actions/set-up
      - run: make wheel vsix
      - uses: actions/upload-artifact@v6
        with:
          name: packages
          path: |
            dist/*.whl
            dist/*.vsix
          if-no-files-found: error
