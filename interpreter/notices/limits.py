"""Limits on a notice, set well above real use so that a mistake is refused quickly."""

FILE_BYTES = 30_000_000
TEXT_BYTES = 2_000_000
WORD_XML_BYTES = 30_000_000
WORD_UNPACKED_BYTES = 150_000_000
PDF_PAGES = 400
PDF_PAGE_BYTES = 2_000_000
