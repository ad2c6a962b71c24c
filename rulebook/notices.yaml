format: 2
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
    - These Amending Rules commence at {time} (WST) on {date}
    - These Amending Rules are to commence at {time} (WST) on {date}
    - These Amending Rules are to commence at {time} on {date}
    - These Amending Rules are to commence on {date} at {time} (WST)
    - These Amending Rules are to commence on {date}
    - These Amending Rules come into operation at {time} (WST) on {date}
    - These Amending Rules come into operation on {date}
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
  # A direction must match a form from end to end, but for its number, case, commas and quotation marks.
  # {clause} may be a list. A form without it acts on the definitions that follow.
  # {place} is another clause, which only says where a new one goes.
  directions:
    replace:
      - Delete the existing clause {clause} and replace it with the following
      - Delete the existing clauses {clause} and replace them with the following
      - Delete the existing clause {clause} and insert the following instead
      - Delete clause {clause} and replace it with the following
      - Delete clauses {clause} and replace them with the following
      - Delete clause {clause} and insert the following
      - Delete clause {clause} and insert
      - Replace clause {clause} with the following
      - Replace clause {clause} with
      - Clause {clause} is replaced with the following
      - Clause {clause} is deleted and replaced with the following
      - Clauses {clause} are deleted and replaced with the following
      - Delete the existing definition and replace it with the following
      - Delete the existing definitions and replace them with the following
    insert:
      - Insert a new clause {clause} as follows
      - Insert a new clause {clause} after clause {place} as follows
      - Insert the following new clause {clause} after clause {place}
      - Add a new clause {clause} as follows
      - A new clause {clause} is inserted as follows
      - Insert new clause {clause} as follows
      - Insert new clauses {clause} as follows
      - Insert a new section {clause} as follows
      - Insert the following new clause {clause}
      - Insert the following new clauses {clause}
      - Insert the following new section {clause}
      - Insert a new definition as follows
      - Insert new definitions as follows
      - Insert new definitions in their appropriate alphabetical order as follows
      - Insert new definitions as follows in their appropriate alphabetical order
    delete:
      - Delete the existing clause {clause}
      - Delete the existing clauses {clause}
      - Delete clause {clause}
      - Delete clauses {clause}
      - Delete the existing clause {clause} and insert [Blank] instead
      - Delete the existing clause {clause} and replace it with [Blank]
      - Delete clause {clause} and replace it with [Blank]
      - Clause {clause} is deleted
      - Clauses {clause} are deleted
      - Repeal clause {clause}
      - Omit clause {clause}
      - Clause {clause} is repealed
    # These are listed with their clause, but not carried out.
    amend:
      - Amend clause {clause} {words}
      - Amend the existing clause {clause} {words}
      - Clause {clause} is amended {words}

  # The rest are regular expressions.
  # A title's year, as in "Amending Rules 2012", is no id.
  id: '(?!\d+(?![\w-]|\.\d)|(?i:no\.?\ ?\d)|(?:MADE|ARE|COME|COMMENCE)\b)(?:[\w.-]*[\d_](?:[\w.-]*\w)?|[A-Z][A-Z-]+\b)'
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
  direction_number: '(?:\((?:\d{1,3}[A-Z]?|[a-z])\)|\d{1,3}\.(?:\d{1,3}\.?)?)(?= )'
  # After its number: a heading over directions, and how a direction of any form may begin.
  direction_heading: '(?:Market Rules?|Sections?|Clauses?|Chapter|Appendix|Glossary)(?: (?!is\b|are\b)\S+){0,4} (?:amended|added|inserted|deleted|replaced)'
  direction_opening: >-
    (?x: (?:Delete|Insert|Amend|Replace|Add|Omit|Renumber|Repeal|Revoke|Rescind|Substitute|Remove|Move|Strike|Change)\b
           .*(?:\b(?:[Cc]lauses?|[Ss]ections?|[Pp]aragraphs?|[Rr]ules?|definitions?|Chapter|Appendix|Glossary|heading
                    |following|follows)\b|\d\.\d+[A-Z]*\.\d)
       | (?:(?:Clause|Subclause|Section|Paragraph)s?|(?:Market\ )?Rules?(?=\ \d)|Chapter|Appendix|(?:A|The\ following)\ new
           |The\ (?:existing|definitions?|heading|words?|Glossary))\ .{0,80}?
           (?:\b(?:is|are|be)\ (?:hereby\ )?(?:amended|deleted|inserted|added|replaced|substituted|renumbered|repealed|revoked
                                               |omitted|removed|struck)\b|\bceases?\ to\ (?:have\ effect|apply)\.)
       | (?:In|After|Before|For|At\ the\ \w+\ of)\ (?:(?:sub-?)?(?:clause|section|paragraph)|Appendix|the\ (?:definition|Glossary))
           \b.{0,80}?\ (?:delete|insert|omit|replace|add|substitute)\b )
