"""The pool's processes: a warm server, the runs forked from it, and a janitor."""
