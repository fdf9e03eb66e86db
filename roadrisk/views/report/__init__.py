"""The report to hand out: its content, gathered once from the pages' own views, and a writer for each format."""
