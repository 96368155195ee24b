"""Studies of a layout: shutdown, robustness, partial wake and uncertainty."""
