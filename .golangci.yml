version: "2"

run:
  timeout: 10m
  tests: true

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - asasalint
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - forbidigo
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - intrange
    - makezero
    - misspell
    - modernize
    - nolintlint
    - reassign
    - revive
    - unconvert
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        verify-shares-no-code-with-solvers:
          files: ["**/vehsched/plan/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/taktfleet/taktfleet/vehsched/keep
            - github.com/taktfleet/taktfleet/vehsched/lineplan
            - github.com/taktfleet/taktfleet/vehsched/internal/jsonfile
            - github.com/taktfleet/taktfleet/vehsched/internal/suggest
        audit-shares-no-code-with-engines:
          files: ["**/vehsched/day/internal/audit/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
        engines-know-no-vehicles:
          files: ["**/lp/**", "**/bnb/**", "**/pesp/**", "!**/vehsched/**", "!$test"]
          deny:
            - pkg: github.com/taktfleet/taktfleet/vehsched
              desc: imports point from vehsched to the engines, never back
    forbidigo:
      forbid:
        - pattern: ^(fmt\.Print.*|print|println|os\.Exit|log\.(Fatal|Print).*)$
          msg: libraries neither print nor exit
    gocognit:
      min-complexity: 40
    gocritic:
      disabled-checks: [ifElseChain, appendAssign]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]
    rules:
      - path: (_test\.go|/main\.go)$
        linters: [forbidigo]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
