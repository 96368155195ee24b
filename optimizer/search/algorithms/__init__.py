"""One module an algorithm. Each has `run(search, start)`, which goes on until it converges or its budget ends."""
