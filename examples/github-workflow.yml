# Copy this to .github/workflows/sql.yml in a project that has wsqlc as a dev dependency.
name: SQL
on: [push, pull_request]
permissions:
  contents: read
jobs:
  sql:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      # Each finding becomes an annotation on its line of the pull request.
      - run: npx --no-install wsqlc lint . --format github
      - run: npx --no-install wsqlc build --check
        if: ${{ !cancelled() }}
