"""What the workbench and reports show, gathered from the other packages."""
