"""Wake models and the compiled kernels that apply them."""
