"""How well a layout holds up when the wind turns."""
