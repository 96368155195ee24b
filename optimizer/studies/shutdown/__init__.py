"""Which turbines to stop in which wind (Croonenbroeck and Hennecke 2021), solved exactly."""
