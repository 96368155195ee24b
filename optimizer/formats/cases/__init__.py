"""The parts of a case file: what each section may say, and how it becomes part of a `Case`."""
