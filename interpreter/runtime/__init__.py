"""What every layer may need of the process: threads, progress, and files written whole."""
