package dot_test

import (
	"testing"

	"icconv/internal/testenv/trial"
)

func TestSecondRoundChangesNothing(t *testing.T) {
	trial.Seeded(t, "dot", 40, trial.Content)
}
