// Icconv lays out graphs with few crossings and converts them among GraphML, DOT, YAML, JSON,
// SVG, Ipe, PNG and PDF. Run icconv --help for its use.
package main

import (
	"os"

	"icconv/internal/cli"
)

func main() { os.Exit(cli.Main()) }
