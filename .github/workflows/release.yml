# After `pnpm changeset version`, commit and push a tag such as v0.1.0.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: test
    runs-on: ubuntu-latest
    environment: release
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Check that the tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - name: Pack
        run: |
          pnpm=$(node -p 'require("./package.json").packageManager')
          npx -y "$pnpm" build
          npx -y "$pnpm" --recursive --filter "./packages/*" pack --pack-destination "$RUNNER_TEMP/npm"
          npm pack --pack-destination "$RUNNER_TEMP/npm"
          python3 -m pip wheel --no-deps --wheel-dir out/wheels ./apps/python
      - name: Publish the npm packages
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          for tarball in "$RUNNER_TEMP"/npm/*.tgz; do npm publish "$tarball" --access public; done
      - name: Publish the Python package
        uses: pypa/gh-action-pypi-publish@release/v1
        with:
          packages-dir: out/wheels
