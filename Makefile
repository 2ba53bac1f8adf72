VERSION := $(shell sed -n 's/^const Version = "\(.*\)"/\1/p' internal/cli/command.go)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
DIST ?= dist
RELEASE_BUILD ?= CGO_ENABLED=0 go build -trimpath -ldflags=-s
COMMON := $(DIST)/common

.PHONY: icconv test goldens contact-sheet dist figures clean $(COMMON) $(PLATFORMS)

icconv:
	go build -o $@ ./cmd/icconv

test:
	go test ./...

goldens:
	go test ./pipeline -run '^TestGoldens$$' -update

contact-sheet:
	mkdir -p $(DIST)
	go test ./pipeline -run '^TestGoldens$$/^$$' -sheet $(abspath $(DIST))/contact-sheet.svg
	@echo "open $(DIST)/contact-sheet.svg"

dist: $(PLATFORMS)
	rm -r $(COMMON)

$(COMMON):
	rm -rf $@
	mkdir -p $@/man $@/completions $@/ipelet $@/licenses
	go run ./internal/cli/manpage $@/man
	go run ./cmd/icconv completion bash >$@/completions/icconv.bash
	go run ./cmd/icconv completion zsh >$@/completions/_icconv
	go run ./cmd/icconv completion fish >$@/completions/icconv.fish
	go run ./cmd/icconv completion powershell >$@/completions/icconv.ps1
	cp ipelet/icconv.lua $@/ipelet
	cp -R README.md LICENSE docs examples $@
	rm -rf $@/examples/*.go $@/examples/*/build
	GOOS=windows go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/icconv | sort -u | \
		while read -r module folder; do cat "$$folder"/LICENSE* >"$@/licenses/$$(echo "$$module" | tr / _).txt" || exit; done

$(PLATFORMS): NAME = icconv-$(VERSION)-$@
$(PLATFORMS): $(COMMON)
	rm -rf $(DIST)/$(NAME) $(DIST)/$(NAME).zip
	cp -R $(COMMON) $(DIST)/$(NAME)
	GOOS=$(word 1,$(subst -, ,$@)) GOARCH=$(word 2,$(subst -, ,$@)) \
		$(RELEASE_BUILD) -o $(DIST)/$(NAME)/ ./cmd/icconv
	cd $(DIST) && $(if $(findstring windows,$@),zip -qr $(NAME).zip,tar -czf $(NAME).tar.gz) $(NAME) && rm -r $(NAME)

figures:
	bench/figures.py

clean:
	rm -rf icconv $(DIST) examples/*/build
