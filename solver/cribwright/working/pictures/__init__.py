"""An author's own figures. Each becomes an SVG, which every engine and export can print."""
