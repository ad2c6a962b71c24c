# The manual as a site, for Zensical.
site_name: wemrules
site_dir: build/site
use_directory_urls: false

theme:
  font: false # its own fonts would be fetched from the network
  features: [navigation.footer]
markdown_extensions:
  - sane_lists
  - tables
  - pymdownx.superfences
  - toc: {permalink: true}

nav:
  - README.md
  - start/first-steps.md
  - start/glossary.md
  - Guides:
      - guides/workbench.md
      - guides/projects.md
      - guides/drafting.md
      - guides/probing.md
      - guides/auditing.md
      - guides/adjustments.md
      - guides/checking.md
      - guides/comparing.md
      - guides/published-prices.md
      - start/tutorial.md
  - Results:
      - Commands: reference/commands.md
      - reference/results.md
      - reference/account.md
      - Warnings: reference/warnings.md
      - reference/report.md
      - reference/receipts.md
  - Auditing:
      - reference/explain.md
      - reference/working.md
      - reference/ledger.md
      - reference/reconcile.md
      - reference/comply.md
      - reference/diff.md
      - reference/revised-facts.md
  - Drafting:
      - reference/draft.md
      - reference/notices.md
      - reference/preview.md
      - reference/check.md
      - reference/probe.md
      - reference/test.md
  - Your facts:
      - reference/facts.md
      - reference/cells.md
      - reference/sources.md
      - reference/times-and-units.md
      - reference/workbooks.md
      - reference/published-files.md
      - reference/nem12.md
      - reference/limits.md
      - reference/synthetic-year.md
  - The bundled rules:
      - reference/bundled.md
      - Amounts: reference/amounts.md
      - Requirements: reference/requirements.md
      - Readings: readings.md
      - reference/certainty.md
  - Writing rules:
      - reference/rule-files.md
      - reference/language.md
      - reference/periods.md
      - reference/rule-tables.md
      - reference/stored-drafts.md
      - reference/lsp.md
  - For programmers:
      - guides/python.md
      - Python API: reference/python.md
      - reference/json-api.md
      - architecture.md
      - performance.md
  - reference/upgrading.md
