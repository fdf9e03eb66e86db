"""The works programme: what to repaint in each of the next five years, from the road as it is, within a budget."""
