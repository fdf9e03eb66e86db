"""How risky the driving through a bend is, after Koita (2011). Lengths are metres, and times seconds."""
