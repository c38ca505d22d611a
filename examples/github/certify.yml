# Fails a change that breaks a case of the suite. Copy this to .github/workflows/, and commit beside your code:
#
#   tests/splinecert/adapter.py         your adapter
#   tests/splinecert/expected.json      from `splinecert certify --suite`; a run's artifact holds one too
#   tests/splinecert/requirements.txt   one line that says where pip gets splinecert: git+URL@TAG, or a wheel's address
#
# It needs no secret and no variable, so it also runs for a pull request from a fork.
name: certify
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
env:
  ADAPTER: python tests/splinecert/adapter.py
  EXPECTED: tests/splinecert/expected.json
jobs:
  suite:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/cache@v5
        with:
          path: wheels
          key: splinecert-ubuntu-24.04-3.12-${{ hashFiles('tests/splinecert/requirements.txt') }}
      - name: Install splinecert, which is built once for each version, and the library
        run: |
          sudo apt-get update
          sudo apt-get install --yes libgmp-dev libmpfr-dev libhwy-dev libfmt-dev \
            libboost-dev libcli11-dev nlohmann-json3-dev librapidcheck-dev
          [ -d wheels ] || pip wheel --no-deps --wheel-dir wheels --requirement tests/splinecert/requirements.txt
          pip install wheels/*.whl .
      - name: Certify
        run: splinecert certify --command "$ADAPTER" --suite --expect "$EXPECTED"
      - name: Summary
        if: ${{ !cancelled() && hashFiles('splinecert-out/summary.md') != '' }}
        run: cat splinecert-out/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: splinecert-out
          path: splinecert-out
