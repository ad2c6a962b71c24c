format: 1
# How the notices that amend these rules are worded and numbered. See docs/reference/notices.md.
notices:
  # Each is a list of forms. The first is also the one that is written.
  heading:
    - IMO AMENDING RULES {id}
    - AMENDING RULES {id}
  made:
    - MADE ON {date}
  commences:
    - These Amending Rules commence at {time} on {date}
    - These Amending Rules commence on {date} at {time}
    - These Amending Rules commence on {date}
  # The words with which a notice shows what its own mark-up looks like.
  legend: {deleted: deleted wording, inserted: new wording}
  # What stands in the place of a clause that is deleted.
  blank: "[Blank]"
  glossary: ["Chapter 11: Glossary", 11 Glossary, Glossary]
  # What `report` puts before words that are not a redline of the legal text.
  labels:
    summary: "[Summary, not the legal text]"
    description: "[Description of the change, not the legal text]"
    formula: "[Only its formula changes: see the schedule]"
    whole: "[Set out whole, as its earlier text is not held]"
  # What follows this heading explains the notice, and amends nothing.
  schedule: "Schedule: formulas and effects"

  # The rest are regular expressions.
  id: '[\w.-]*[\d_](?:[\w.-]*\w)?|[A-Z][A-Z-]+(?<!MADE)\b'
  clause: '\d{1,2}[A-Z]?\.\d{1,3}[A-Z]{0,2}(?:\.\d{1,3}[A-Z]{0,2})?'
  # The parts of a clause, outermost first. The group is what a reference puts in brackets: 6.17.6(d)(ii)(1).
  parts:
    - {pattern: '\(([a-z]{1,2}[A-Z]{0,2})\)', counts: letters}
    - {pattern: '([ivx]{1,6}[A-Z]{0,2})\.', counts: roman}
    - {pattern: '(\d{1,2}[A-Z]{0,2})\.', counts: numbers}
    - {pattern: '([ivx]{1,6}[A-Z]{0,2})\.', counts: roman}
  # A number that follows one of these is cited, though a line may begin with it.
  citing: '[Cc]lauses?|[Pp]aragraphs?|[Ss]ections?|[Cc]hapters?'
  appendix: '(Appendix \d{1,2}[A-Z]?(?:\(\w+\))*)(?::|$)'
  term: '(?!Where|Note)([A-Z][\w’''-]*(?: (?:[A-Z][\w’''-]*|of|and|for|in|to|the)){0,8}):'
  omission: '(?:[.•·…] ?){3,}|…'
  page_number: '(?:Page )?\d{1,4}(?: of \d{1,4})?|- ?\d{1,4} ?-'
