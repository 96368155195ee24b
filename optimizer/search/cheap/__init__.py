"""The stand-in for the engine on which `auto` tries its millions of moves. No figure of it is ever reported."""
