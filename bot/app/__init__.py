"""What a user runs: the commands, the web page, the unattended service, its store, and review."""
