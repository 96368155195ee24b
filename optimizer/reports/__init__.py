"""Reports of a scenario and of a comparison. Each is built once as a `Document`, then written as PDF or xlsx."""
