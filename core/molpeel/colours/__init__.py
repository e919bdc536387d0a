"""From values to colours: palettes, and the schemes that colour a surface."""
