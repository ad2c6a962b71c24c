"""Results as terminal text, CSV, JSON, workbooks and pages."""
