ICCONV ?= icconv

build/paper.pdf: paper.tex build/k5.pdf
	pdflatex -interaction=batchmode -halt-on-error -output-directory=build paper.tex

# Open build/k5.ipe in Ipe to adjust it by hand.
build/%.ipe: %.yaml
	mkdir -p build
	$(ICCONV) -K rac-axis --ipe-marks --show kites $< -o $@

build/%.pdf: build/%.ipe
	ipetoipe -pdf -export $< $@

.PRECIOUS: build/%.ipe
