"""The Slurm launcher: pack runs into tasks, submit them, and follow them."""
