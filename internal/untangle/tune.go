package untangle

import (
	"os"
	"strconv"
)

func T(name string, v float64) float64 {
	if f, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return f
	}
	return v
}

var tune = struct{ jumps, swap, alone, company, reach float64 }{T("jumps", 8), T("swap", 0.3), T("alone", 0.4), T("company", 0.2), T("reach", 1.2)}
