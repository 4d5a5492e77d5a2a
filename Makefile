VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
LISTEN ?= 127.0.0.1:8080
DATA ?= .data
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64
# What sam build compiles for. The scripts that run the functions on this machine change it.
LAMBDA_ARCH ?= arm64

DIST = dist
FUNCTIONS = $(wildcard functions/*)
BUILD_COMMAND = CGO_ENABLED=0 go build -trimpath -ldflags='-s -w -X main.version=$(VERSION)'
BUILD_FUNCTION = CGO_ENABLED=0 GOOS=linux go build -trimpath -buildvcs=false -tags lambda.norpc -ldflags='-s -w'

.PHONY: run build lambdas release local smoke test lint stress fuzz guards bench \
	check-moto check-clients check-install check-sam check-local check-deploy

# Running and building

run: build
	@exec bin/notegate demo --listen $(LISTEN) --data $(DATA)

build:
	$(BUILD_COMMAND) -o bin/notegate ./cmd/notegate

lambdas:
	for folder in $(FUNCTIONS); do \
		GOARCH=$(or $(GOARCH),arm64) $(BUILD_FUNCTION) -o $(DIST)/$${folder##*/}/bootstrap ./$$folder || exit; \
	done

# sam build calls this with a logical id of template.yaml, such as build-GrantFunction.
build-%Function:
	GOARCH=$(LAMBDA_ARCH) $(BUILD_FUNCTION) -o "$(ARTIFACTS_DIR)/bootstrap" ./functions/$$(echo $* | tr A-Z a-z)

release:
	for platform in $(PLATFORMS); do \
		name=notegate-$(VERSION)-$$platform; \
		GOOS=$${platform%-*} GOARCH=$${platform#*-} $(BUILD_COMMAND) -o dist/$$name/notegate ./cmd/notegate && \
		cp -R README.md docs dist/$$name && tar -C dist -czf dist/$$name.tar.gz $$name && rm -r dist/$$name || exit; \
	done

local:
	@exec scripts/local.sh

# The key travels in the environment, so that it is not printed.
smoke: export NOTEGATE_URL = $(URL)
smoke: export NOTEGATE_KEY = $(KEY)
smoke: export NOTEGATE_ORIGIN = $(ORIGIN)
smoke: export NOTEGATE_SAM_LOCAL = $(SAM_LOCAL)
smoke:
	go test -tags smoke -count=1 -timeout 30m -v ./test/smoke

# Checks that need only Go

test:
	go test -count=1 -timeout 30m $(TESTFLAGS) ./...

stress:
	NOTEGATE_TEST_ROUNDS=$(or $(ROUNDS),20) NOTEGATE_TEST_SEED=$(or $(SEED),$$(date +%s)) go test -count=1 -timeout 2h ./test/...

fuzz:
	scripts/fuzz.sh $(or $(FUZZTIME),30s)

guards:
	go run ./tools/guards

bench:
	scripts/bench.sh $(ONLY)

lint:
	scripts/lint.sh

# Checks against other people's tools, which their scripts install

check-moto check-clients check-install check-sam check-local check-deploy:
	scripts/$@.sh
