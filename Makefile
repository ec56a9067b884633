DOTNET ?= dotnet
CLI := artifacts/cli/scadastream

.PHONY: bench build demo test test-kafka lint format clean

build: ## Leaves the executable in artifacts/cli
	$(DOTNET) publish src/ScadaStream.Cli --configuration Release --output artifacts/cli --verbosity quiet

demo: build ## Trains on a simulated farm and streams it through an embedded broker
	$(CLI) demo

test: ## Every test that needs nothing but the SDK; the others are reported as skipped
	rm -rf artifacts/test-results
	$(DOTNET) test --configuration Release --logger trx --results-directory artifacts/test-results

SCADASTREAM_TEST_IMAGE ?= apache/kafka:4.1.1

test-kafka: ## Exactly-once, against the broker in SCADASTREAM_TEST_BOOTSTRAP or else one in Docker
	SCADASTREAM_TEST_IMAGE=$(SCADASTREAM_TEST_IMAGE) $(DOTNET) test tests/ScadaStream.EndToEnd.Tests --configuration Release --filter ApacheKafkaTests

lint:
	$(DOTNET) format --verify-no-changes

format:
	$(DOTNET) format

clean:
	rm -rf artifacts

bench: build ## Speed and memory, each beside its yardstick. PARTS names some: make bench PARTS=kernels
	$(DOTNET) run --project tests/ScadaStream.Benchmarks --configuration Release -- $(PARTS)
