# Searches for new faults each week, with random cases in four shards. certify.yml is the job that gates a change.
# Copy this to .github/workflows/, and commit beside your code:
#
#   tests/splinecert/adapter.py      your adapter
#   tests/splinecert/known.json      the faults that you know of; {"format": 1, "known": []} if there are none
#   tests/splinecert/baseline.json   from `splinecert gate --write-baseline`; a run's artifact holds one too
#   tests/splinecert/requirements.txt   one line that says where pip gets splinecert: git+URL@TAG, or a wheel's address
name: search

on:
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

env:
  ADAPTER: python tests/splinecert/adapter.py
  KNOWN: tests/splinecert/known.json
  BASELINE: tests/splinecert/baseline.json
  RUN_PACKAGES: libgmp-dev libmpfr-dev libhwy-dev libfmt-dev
  BUILD_PACKAGES: libboost-dev libcli11-dev nlohmann-json3-dev librapidcheck-dev

jobs:
  wheel:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - id: cache
        uses: actions/cache@v5
        with:
          path: wheels
          key: splinecert-ubuntu-24.04-3.12-${{ hashFiles('tests/splinecert/requirements.txt') }}
      - name: Build splinecert, once for each version
        if: steps.cache.outputs.cache-hit != 'true'
        run: |
          sudo apt-get update
          xargs sudo apt-get install --yes <<< "$RUN_PACKAGES $BUILD_PACKAGES"
          pip wheel --no-deps --wheel-dir wheels --requirement tests/splinecert/requirements.txt
      - uses: actions/upload-artifact@v6
        with:
          name: wheels
          path: wheels

  shard:
    needs: wheel
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        index: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v7
        with:
          name: wheels
          path: ${{ runner.temp }}/wheels
      - name: Install splinecert and the library
        run: |
          sudo apt-get update
          xargs sudo apt-get install --yes <<< "$RUN_PACKAGES"
          pip install "$RUNNER_TEMP"/wheels/*.whl .
      - name: Certify
        env:
          INDEX: ${{ matrix.index }}
          COUNT: ${{ strategy.job-total }}
        # Exit 1 is one shard's verdict, and the merged one decides. Any other status fails here.
        run: |
          splinecert certify --command "$ADAPTER" --known "$KNOWN" --shard "$INDEX/$COUNT" --out "shard-$INDEX" ||
            [ $? -eq 1 ]
      - uses: actions/upload-artifact@v6
        with:
          name: shard-${{ matrix.index }}
          path: shard-${{ matrix.index }}

  verdict:
    needs: shard
    # A job that is skipped would count as a pass, so this one runs after a failed shard too, and fails.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v7
        with:
          name: wheels
          path: ${{ runner.temp }}/wheels
      - name: Install splinecert
        run: |
          sudo apt-get update
          xargs sudo apt-get install --yes <<< "$RUN_PACKAGES"
          pip install "$RUNNER_TEMP"/wheels/*.whl
      - uses: actions/download-artifact@v7
        with:
          pattern: shard-*
          path: shards
      - name: Merge, and fail on a fault that is not known
        run: splinecert merge shards/shard-* --known "$KNOWN" --out splinecert-out
      - name: Gate, and fail if accuracy or scope was lost
        if: ${{ !cancelled() && hashFiles('splinecert-out/certificate.json') != '' }}
        shell: bash # for pipefail
        run: |
          splinecert gate --write-baseline splinecert-out/baseline.json splinecert-out || true
          splinecert gate "$BASELINE" splinecert-out 2>&1 | tee splinecert-out/gate.txt
      - name: Summary
        if: ${{ !cancelled() && hashFiles('splinecert-out/certificate.json') != '' }}
        run: |
          {
            printf '# The gate\n\n'
            sed 's/^/    /' splinecert-out/gate.txt
            echo
            cat splinecert-out/summary.md
          } >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: splinecert-out
          path: splinecert-out
