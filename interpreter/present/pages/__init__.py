"""Pages: one set of templates for the workbench and for reports."""
