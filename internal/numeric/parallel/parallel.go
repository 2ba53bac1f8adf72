// Package parallel runs independent jobs at once.
package parallel

import "sync"

// Do calls run for each job number and waits for all. A panic in one is raised again in the caller.
func Do(jobs int, run func(job int)) {
	var wg sync.WaitGroup
	panics := make([]any, jobs)
	for i := range jobs {
		wg.Go(func() {
			defer func() { panics[i] = recover() }()
			run(i)
		})
	}
	wg.Wait()
	for _, p := range panics {
		if p != nil {
			panic(p)
		}
	}
}

// Both runs two jobs, at once if their size makes that pay.
func Both(size int, first, second func()) {
	if size < 20_000 {
		first()
		second()
		return
	}
	Do(2, func(job int) { [...]func(){first, second}[job]() })
}
