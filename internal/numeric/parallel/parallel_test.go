package parallel

import (
	"slices"
	"sync"
	"testing"
)

func TestJobsRunAtOnce(t *testing.T) {
	var started sync.WaitGroup
	started.Add(5)
	squares := make([]int, 5)
	Do(5, func(job int) {
		started.Done()
		started.Wait()
		squares[job] = job * job
	})
	if !slices.Equal(squares, []int{0, 1, 4, 9, 16}) {
		t.Error(squares)
	}
}

func TestTheFirstJobsPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != 1 {
			t.Errorf("recovered %v", cause)
		}
	}()
	Do(4, func(job int) {
		if job > 0 {
			panic(job)
		}
	})
}

func TestBothRunAtAnySize(t *testing.T) {
	for _, size := range []int{0, 1 << 30} {
		var first, second int
		Both(size, func() { first++ }, func() { second++ })
		if first != 1 || second != 1 {
			t.Errorf("size %d: ran %d and %d times", size, first, second)
		}
	}
}
