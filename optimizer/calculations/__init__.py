"""One module a calculation, shared by the command line and the web application's runs."""
