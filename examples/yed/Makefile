ICCONV ?= icconv

# The new file differs from the old only in geometry, and opens in yEd with its styles and data.
all: build/before.png build/after.png

build/network.graphml build/after.png &: network.graphml
	mkdir -p build
	$(ICCONV) $< -o build/network.graphml -o build/after.png

build/before.png: network.graphml
	mkdir -p build
	$(ICCONV) -K keep $< -o $@
