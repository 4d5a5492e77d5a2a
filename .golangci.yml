version: "2"

run:
  build-tags: [bench, browser, record, smoke]

formatters:
  enable: [gofmt, golines]
  settings:
    golines:
      max-len: 120
      reformat-tags: false

linters:
  default: standard
  enable:
    - bodyclose
    - containedctx
    - depguard
    - errorlint
    - exhaustive
    - gocritic
    - gosec
    - misspell
    - modernize
    - nilerr
    - noctx
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    depguard:
      rules:
        ways-in:
          files: ["**/internal/httpapi/**", "**/internal/mcpapi/**", "**/internal/wire/**", "**/internal/jsonbody/**"]
          deny:
            - {pkg: notegate/internal/httpapi, desc: what the routes and the tools share goes in wire or jsonbody}
            - {pkg: notegate/internal/mcpapi, desc: what the routes and the tools share goes in wire or jsonbody}
    exhaustive:
      default-signifies-exhaustive: true
    misspell:
      ignore-rules: [cancelled]
    nolintlint:
      require-explanation: true
      require-specific: true
    staticcheck:
      dot-import-whitelist: [notegate/test/support/testkit]
  exclusions:
    presets: [std-error-handling]
    rules:
      # Tests read better with the kit's few words unqualified.
      - linters: [revive]
        path: _test\.go|test/support/|bench/
        text: dot-imports
      # Seeded randomness, and files and programs that the code itself names.
      - linters: [gosec]
        path: _test\.go|test/support/|bench/|tools/
        text: G(204|304|404|702|703|704)

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
