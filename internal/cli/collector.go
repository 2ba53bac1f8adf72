package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector lets a small heap grow fivefold between collections, which saves short runs most
// of their collecting, and holds a large one close to its live size. GOGC overrides it.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		retune(0)
	}
}

func retune(int) {
	const slack, leastPercent, mostPercent = 64 << 20, 35, 400
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(leastPercent+100*slack/(live[0].Value.Uint64()+1), mostPercent)))
	// The cleanup runs after the next collection.
	runtime.AddCleanup(new([32]byte), retune, 0)
}
