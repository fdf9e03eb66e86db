"""When to repaint, and what to repaint together. Ages are in months, and rates are per month."""
