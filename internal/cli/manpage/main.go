// Command manpage writes icconv's manual pages into the folder that it is given.
package main

import (
	"log"
	"os"
	"time"

	"github.com/spf13/cobra/doc"

	"icconv/internal/cli"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: manpage FOLDER")
	}
	root := cli.Command()
	root.DisableAutoGenTag = true
	// A fixed date keeps the archives the same from build to build.
	header := &doc.GenManHeader{Section: "1", Source: "icconv " + cli.Version, Date: new(time.Date(2026, 12, 1, 0, 0, 0, 0, time.UTC))}
	if err := doc.GenManTree(root, header, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}
