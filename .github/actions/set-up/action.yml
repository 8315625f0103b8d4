name: Set up
description: Python, Node.js and micromamba, which the linters and the builds of the site and the extension need.

runs:
  using: composite
  steps:
    - uses: actions/setup-python@v6
      with:
        python-version: "3.12"
    - uses: actions/setup-node@v6
      with:
        node-version: 20
    - name: Install micromamba
      shell: bash
      run: |
        "$CONDA/bin/conda" create --yes --quiet --prefix "$RUNNER_TEMP/micromamba" \
          --override-channels --channel conda-forge micromamba
        echo "$RUNNER_TEMP/micromamba/bin" >> "$GITHUB_PATH"
