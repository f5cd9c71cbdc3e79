"""Plan a sweep, launch it, and record each run."""
