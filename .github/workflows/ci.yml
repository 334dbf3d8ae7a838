name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: ${{ matrix.name }}
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: Every check, on Node 20 and the locked SDKs
            command: bash .ci/run
          - name: Node 24 and the newest SDKs
            command: npm ci && npm run test:newest
          - name: The oldest SDKs
            command: npm ci && npm run test:oldest
          - name: Google's Firestore and Realtime Database emulators
            command: npm ci && npm run test:suite
    env:
      CHROMIUM_PATH: /usr/bin/google-chrome
      REQUIRE_EMULATORS: '1'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - uses: actions/cache@v4
        with:
          path: ~/.cache/firebase/emulators
          key: firebase-tools-14-emulators
      - run: npx --yes firebase-tools@14 setup:emulators:firestore
      - run: ${{ matrix.command }}
