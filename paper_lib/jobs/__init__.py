"""Where work runs: threads for short jobs, and an executor that can resume for long ones."""
