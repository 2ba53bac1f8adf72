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
