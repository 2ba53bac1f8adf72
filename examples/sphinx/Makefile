ICCONV ?= icconv

html:
	sphinx-build -q -W -D graphviz_dot=$(ICCONV) . build
