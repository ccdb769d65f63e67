name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        java: [17, 25]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - if: runner.os == 'Linux'
        run: xvfb-run -s '-screen 0 1280x1024x24' mvn -B --no-transfer-progress verify
      - if: runner.os != 'Linux'
        run: mvn -B --no-transfer-progress -Dquick verify
      - run: pip install setuptools numpy jpype1 tifffile pytest ruff mypy
      - run: tools/test-python

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: mvn -B --no-transfer-progress -Dquick -Dmaven.test.skip package javadoc:jar
      # The zip's name holds the version, so a tag that differs from the POM's fails here.
      - run: DIFFEOJ_ZIP="target/diffeoj-${GITHUB_REF_NAME#v}.zip" pip wheel --no-deps -w dist .
      - run: >-
          gh release create "$GITHUB_REF_NAME" --notes-file CHANGELOG.md
          target/*.zip target/*-javadoc.jar target/DiffeoJ_spark.jar dist/*.whl
        env:
          GH_TOKEN: ${{ github.token }}
