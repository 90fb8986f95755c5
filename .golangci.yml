version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gochecknoglobals
    - gochecknoinits
    - gocritic
    - gocyclo
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    gocritic:
      # Names follow the paper, which has sets B, N and P. The others misread cgo and buffers.
      disabled-checks: [captLocal, dupSubExpr, appendAssign]
    gocyclo:
      min-complexity: 25
    depguard:
      rules:
        tests-only:
          files: ["!$test", "!**/internal/testkit/**/*.go"]
          deny:
            - pkg: github.com/pcover/pcover/internal/testkit
              desc: it is for tests
    errcheck:
      # A failed message has nowhere to be reported.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
