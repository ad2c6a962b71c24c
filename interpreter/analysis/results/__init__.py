"""What all results share: their diagnostics, their JSON and their data frames."""
