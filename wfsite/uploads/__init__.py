"""From a file that a user drops to stored data: previewed by one run, and imported by another."""
