"""Two to four scenarios beside each other."""
