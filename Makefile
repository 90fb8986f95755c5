# "make demo" and "make test" each work alone: they install what is missing.

GO      ?= go
PREFIX  ?= /usr/local
COMMIT  := $(shell git describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null)
LINTER  := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.12.2
# The tag leaves out a Markdown parser, which would slow every start.
BUILD   := $(GO) build -trimpath -tags urfave_cli_no_docs -ldflags '-s -w -X github.com/pcover/pcover/internal/system/process.stamp=$(COMMIT)'

.PHONY: build deps demo test lint bench fuzz install uninstall dist artifact results clean

build: deps
	$(BUILD) -o bin/pcover ./cmd/pcover
	@scripts/licences >bin/third-party-licences

deps:
	@scripts/install-deps

# Each demo gets a new folder, as results are never overwritten.
demo: build
	@bin/pcover bench run suite:demo --tools backward,qcover,icover,compare --invariants is,ic --max-candidates 1000 \
		--timeout 3s --brief --out demo/$$(date +%Y%m%d-%H%M%S)

test: deps
	GO='$(GO)' scripts/test -timeout 15m $(TESTFLAGS) ./...

lint: deps
	$(GO) vet ./...
	GOOS=darwin $(GO) vet ./...
	$(GO) vet -tags portable ./...
	$(GO) run $(LINTER) run ./...
	$(GO) run $(LINTER) run --build-tags portable ./internal/system/...
	mypy --strict --cache-dir /dev/null docs/examples/*.py

bench: deps
	$(GO) test -run '^$$' -bench . ./...

FUZZTIME ?= 30s
FUZZ     := -fuzztime $(FUZZTIME) -fuzzminimizetime 5x
fuzz: deps
	for name in Spec TTS PNML LoLA Tina TPN Prolog JSON Properties Transfers; do \
		$(GO) test -run '^$$' -fuzz "^Fuzz$$name$$" $(FUZZ) ./petri/format || exit; done
	$(GO) test -run '^$$' -fuzz . $(FUZZ) ./petri/proof
	$(GO) test -run '^$$' -fuzz . $(FUZZ) ./cover/internal/plugin
	$(GO) test -run '^$$' -fuzz . $(FUZZ) ./cmd/pcover/internal/candidates
	$(GO) test -run '^$$' -fuzz . $(FUZZ) ./bench/internal/tool
	$(GO) test -run '^$$' -fuzz . $(FUZZ) ./bench/internal/suite

install: build
	scripts/install '$(DESTDIR)$(PREFIX)'

uninstall:
	scripts/install --remove '$(DESTDIR)$(PREFIX)'

dist: build
	scripts/dist

artifact: build
	scripts/artifact

# Rebuilds the tables and figures in docs from the results kept there.
results: build
	scripts/results

clean:
	rm -rf bin dist
