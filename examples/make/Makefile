# icconv replaces an output only once it is whole, so a failed run leaves nothing that looks up to date.
ICCONV ?= icconv
FIGURES := $(basename $(wildcard *.dot))

all: $(FIGURES:%=build/%.svg) build/index.html

build/%.svg build/%.png build/%.pdf: %.dot | build
	$(ICCONV) $< -o build/$*.svg -o build/$*.png -o build/$*.pdf

build/index.html: index.html | build
	cp $< $@

build:
	mkdir $@
