name: Test and publish the book

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

# One run for each branch. A new push cancels a pull request's run, but never a deployment.
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

env:
  # For the tests of saved PDFs and of LaTeX tables, and the fonts in which layouts are measured.
  PACKAGES: poppler-utils texlive-latex-base fonts-dejavu-core fonts-liberation

jobs:
  book:
    runs-on: ubuntu-24.04 # has Chromium, git and make, but not the PACKAGES
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: sudo apt-get update && sudo apt-get install -y ${{ env.PACKAGES }}
      - run: make book
      - run: make test-no-layout # pixels vary with the runner's Chromium, which is not pinned
      - if: github.ref == 'refs/heads/main'
        uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  # These report on the layout and on other systems and Pythons, and do not hold back the book.
  elsewhere:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: ubuntu-latest, python: "3.15", command: make book && make test}
          - {os: ubuntu-latest, python: "3.11", command: make oldest}
          - {os: windows-latest, python: "3.15", command: python .ci/check_wheel.py}
          - {os: macos-latest, python: "3.15", command: python .ci/check_wheel.py}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y ${{ env.PACKAGES }}
      - run: ${{ matrix.command }}

  deploy:
    if: github.ref == 'refs/heads/main'
    needs: book
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
