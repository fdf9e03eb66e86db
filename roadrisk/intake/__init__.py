"""From a file's bytes to checked tables, with an account of what was read and what was set aside."""
