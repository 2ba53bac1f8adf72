project: str = "Pipeline"
extensions: list[str] = ["sphinx.ext.graphviz", "sphinx.ext.inheritance_diagram"]
exclude_patterns: list[str] = ["build"]

# This line is all that it takes.
graphviz_dot: str = "icconv"
