-- Ipe provides ipe and argv, and reads the other globals from an ipelet.
read_globals = { "ipe", "argv" }
globals = { "label", "about", "methods", "run", "shortcuts" }
self = false
max_line_length = 150
