"""Rotors that a wake covers only in part (Croonenbroeck and Hennecke 2021), in three dimensions."""
