ICCONV ?= icconv

# doxygen runs a program called dot, so it gets a link of that name.
html:
	mkdir -p build/bin
	ln -sf "$$(command -v $(ICCONV))" build/bin/dot
	doxygen Doxyfile
