"""Reports on scenarios and on comparisons, made on request from the present inputs."""
