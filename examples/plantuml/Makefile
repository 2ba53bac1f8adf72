ICCONV ?= icconv

# PlantUML expects Graphviz's answers, which icconv gives through a link called dot.
build/library.svg: library.puml
	mkdir -p build/bin
	ln -sf "$$(command -v $(ICCONV))" build/bin/dot
	GRAPHVIZ_DOT="$(CURDIR)/build/bin/dot" plantuml -tsvg -o build $<
