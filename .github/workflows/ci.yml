# Runs everything that a change must pass. CONTRIBUTING.md says what that is.
name: CI
on:
  pull_request:
  push:
    branches: [main]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      # Ubuntu's `chromium` package is a snap, so the browser tests use the runner's own Chrome.
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v7
      - run: .ci/run
