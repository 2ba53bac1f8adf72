package pipeline

import (
	"context"
	"time"
)

// When the readable layout's stages must end, as shares of the timeout. An early stage that took it all would leave
// the later ones no time to make a picture.
const (
	recognisedBy = 0.4
	placedBy     = 0.85
	countedBy    = 1.15
)

// until returns a context that ends once the given share of the timeout has passed, if there is a timeout.
func (j *job) until(share float64) (context.Context, context.CancelFunc) {
	deadline, limited := j.searching.Deadline()
	if !limited || j.Timeout <= 0 {
		return j.ctx, func() {}
	}
	return context.WithDeadline(j.ctx, deadline.Add(time.Duration((share-1)*float64(j.Timeout))))
}
