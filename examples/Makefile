# Builds every example into its own build/ folder. ICCONV names the program if it is not on the PATH.
EXAMPLES := make sphinx doxygen plantuml latex yed

.PHONY: all $(EXAMPLES)
all: $(EXAMPLES)

$(EXAMPLES):
	$(MAKE) -C $@
