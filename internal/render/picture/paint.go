package picture

import "image"

type Typesetter func()

func paintSVG(*image.RGBA, *element, Typesetter) ([]string, error) { return []string{"shapes"}, nil }
