package readable

import (
	"os"
	"strconv"
	"strings"
)

var envs = func() map[string]float64 {
	m := map[string]float64{}
	for _, e := range os.Environ() {
		if k, v, _ := strings.Cut(e, "="); strings.HasPrefix(k, "R_") {
			m[k[2:]], _ = strconv.ParseFloat(v, 64)
		}
	}
	return m
}()

func T(name string, v float64) float64 {
	if f, ok := envs[name]; ok {
		return f
	}
	return v
}
