# Served as /api/v1/openapi.json. Requests are validated against it, and a value of the wrong type is
# refused with its `description`, as in "by must be ...".
openapi: 3.1.0
info:
  title: wemrules
  version: "1"
  description: >
    A body takes the arguments of the Python function, and the reply is the command's JSON. No argument is a
    path. Every number in a reply is text, so that no reader turns one into a float.
servers:
  - url: /api/v1

paths:
  /rules:
    get:
      operationId: listRules
      summary: The provisions in force, and their formulas
      parameters:
        - {name: query, in: query, schema: {$ref: "#/components/schemas/Query"}}
      responses: &provisions
        "200":
          description: What `wemrules rules --format json` prints
          headers:
            Wemrules-Diagnostics:
              description: Any warnings about the drafts, as a JSON list, since the reply has no room for them
              schema: {type: string}
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Provision"}}}}
        default: &refused {$ref: "#/components/responses/Refused"}
    post:
      operationId: rules
      summary: The same, with a choice of rules
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/RulesRequest"}}}
      responses: *provisions
  /run:
    post:
      operationId: run
      summary: Work out an amount
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/RunRequest"}}}
      responses:
        "200":
          description: What `wemrules run --format json` prints
          headers: &headers
            Wemrules-Facts:
              description: Whose facts were used
              schema: {enum: [request, server, synthetic example, none]}
          content: {application/json: {schema: {$ref: "#/components/schemas/Result"}}}
        default: *refused
  /explain:
    post:
      operationId: explain
      summary: Trace an amount to its clauses and inputs
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ExplainRequest"}}}
      responses:
        "200":
          description: What `wemrules explain --format json` prints
          headers: *headers
          content: {application/json: {schema: {$ref: "#/components/schemas/Explanation"}}}
        default: *refused
  /diff:
    post:
      operationId: diff
      summary: Compare an amount under two sets of rules, or of facts
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/DiffRequest"}}}
      responses:
        "200":
          description: What `wemrules diff --format json` prints
          headers: *headers
          content: {application/json: {schema: {$ref: "#/components/schemas/Diff"}}}
        default: *refused
  /preview:
    post:
      operationId: preview
      summary: Show what an amendment changes
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/PreviewRequest"}}}
      responses:
        "200":
          description: What `wemrules preview --format json` prints
          headers: *headers
          content: {application/json: {schema: {$ref: "#/components/schemas/Preview"}}}
        default: *refused
  /comply:
    post:
      operationId: comply
      summary: Find breached requirements and missed deadlines
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/ComplyRequest"}}}
      responses:
        "200":
          description: What `wemrules comply --format json` prints, whether or not anything is breached
          headers: *headers
          content: {application/json: {schema: {$ref: "#/components/schemas/Compliance"}}}
        default: *refused

components:
  responses:
    Refused:
      description: >
        400 for bad arguments, rules or facts; 403 from another site; 404; 405; 413 for a body that is too
        large; 415 for one that is not JSON; 503 if the server's own files cannot be read
      content:
        application/json:
          schema:
            type: object
            required: [diagnostics]
            properties:
              diagnostics: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Diagnostic"}}

  schemas:
    Query: &query {type: [string, "null"], description: "a clause number, a term, a name or a word, in quotes"}
    Amount: &amount {type: string, description: "a clause number or a formula's name, in quotes"}
    When: &when {type: [string, "null"], description: 'a date in quotes, such as "2011-10-01"'}
    Flag: &flag {type: boolean, description: true or false}
    Names: &names
      type: [string, array]
      description: text in quotes, or a list of such texts
      items: {type: string, description: text in quotes}
    Keys: &keys
      <<: *names
      type: [string, array, "null"]
    Only: &only
      type: [object, "null"]
      description: 'an object such as {"month": "2011-10"}'
      additionalProperties: {<<: *names, minItems: 1, description: "text in quotes, or a list of one or more such texts"}
    Facts: &facts
      type: object
      description: an object that gives each table's rows under its name, and never a path
      propertyNames:
        pattern: '^[\w -]+$'
        description: tables under their own names, with no file names and no sources.yaml
      additionalProperties:
        type: array
        description: "a list of rows, each as {heading: value}, and never a path"
        items:
          type: object
          description: "a row, as {heading: value}"
          additionalProperties:
            type: [string, integer, boolean, "null"]
            description: 'text, a whole number, true, false or null; put a decimal in quotes, as in "1.5"'
    Draft: &draft
      type: object
      description: 'a draft as {"text": "its YAML"}, and never a path'
      required: [text]
      additionalProperties: false
      properties:
        text: {type: string, description: the draft's YAML}
        name: {type: string, pattern: '^\w[\w .-]{0,99}$', description: "a name for messages, with no folder"}
    Rules: &rules
      type: [object, "null"]
      description: 'an object such as {"rules_at": "2011-10-01"}, and never a path'
      additionalProperties: false
      properties:
        rules_at: *when
        known_at: *when
        without: *names
        readings: *names
        drafts: {type: array, description: 'a list of drafts, each as {"text": "its YAML"}, and never a path', items: *draft}

    RulesRequest:
      <<: &request {type: object, description: an object of arguments, additionalProperties: false}
      properties: {query: *query, rules: *rules}
    RunRequest:
      <<: *request
      required: [amount]
      properties:
        <<: &shared {facts: *facts, rules: *rules, start: *when, end: *when, only: *only}
        amount: *amount
        by: *keys
    ExplainRequest:
      <<: *request
      required: [amount]
      properties: {<<: *shared, amount: *amount, full: *flag}
    DiffRequest:
      <<: *request
      required: [amount]
      properties:
        <<: *shared
        amount: *amount
        before: *when
        after: *when
        by: *keys
        full: *flag
        revised:
          <<: *facts
          type: [object, boolean, "null"]
          description: tables like those of `facts`, or true for the server's revised facts, and never a path
    PreviewRequest:
      <<: *request
      required: [amendment]
      properties:
        <<: *shared
        amendment:
          <<: *draft
          type: [object, string]
          description: 'an id, or a draft as {"text": "its YAML"}, and never a path'
        facts:
          <<: *facts
          type: [object, "null"]
          description: an object that gives each table's rows under its name, or null for none, and never a path
        from_commencement: *flag
        amounts: *names
        solver: {<<: *flag, default: true}
        by: *keys
    ComplyRequest:
      <<: *request
      properties:
        <<: *shared
        clause: {type: [string, "null"], description: a clause number in quotes}

    Text: &text {type: string}
    Texts: &texts {type: array, items: *text}
    Records: &records {type: array, items: {type: object}}
    Figure: &figure {type: [string, "null"], description: "A value as text, or null if the rows do not add up"}
    Diagnostic:
      type: object
      required: [code, message, places, details, hint, severity, about]
      properties:
        code: *text
        message: *text
        places: {<<: *texts, description: "Each as name:line:column"}
        details: *texts
        hint: *text
        severity: {enum: [error, warning]}
        acknowledged_by: *text
        reason: *text
        about: {type: object}
    Provision:
      type: object
      required: [clause, amendment, status, evidence, commences, summary, formula]
      properties:
        {clause: *text, amendment: *text, status: *text, evidence: *text, commences: *text, summary: *text, formula: *text}
    Advice:
      type: object
      required: [warnings, diagnostics, account]
      properties:
        warnings: *texts
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
        account: {type: [object, "null"], description: "What was read, left out and assumed"}
        estimate: {type: string, description: Present only if the result is an estimate}
        rules_chosen: {type: object, description: Present only if some rules were chosen}
    Result:
      allOf: &advised [{$ref: "#/components/schemas/Advice"}]
      required: [amount, clause, unit, value, exact, by, rows]
      properties:
        <<: &value {amount: *text, clause: *text, unit: *text, value: *figure, exact: *figure}
        by: *texts
        rows: &rows {type: array, items: {type: object, required: [value, exact], additionalProperties: *figure}}
    Explanation:
      allOf: *advised
      required: [amount, clause, unit, value, exact, derivation, summary]
      properties:
        <<: *value
        derivation: {type: [object, "null"], description: The steps of one value}
        summary: {type: object, description: The parts of a total}
    Diff:
      allOf: *advised
      required: [amount, clause, unit, value, exact, rules_before, rules_after, before, after, by, rows]
      properties:
        <<: *value
        rules_before: *text
        rules_after: *text
        before: *figure
        after: *figure
        by: *texts
        attribution: *records
        partings: *records
        rows: *rows
    Preview:
      allOf: *advised
      required: [amendment, title, is_draft, revisions, affected, findings, consequences, effects, probes]
      properties:
        amendment: *text
        title: *text
        is_draft: {type: boolean}
        revisions: *records
        affected: *records
        findings: *records
        consequences: *records
        effects: {<<: *records, type: [array, "null"], description: Null without facts}
        probes: {<<: *records, type: [array, "null"], description: Null unless the solver ran}
    Compliance:
      allOf: *advised
      required: [outcomes, idle]
      properties:
        idle: *texts
        outcomes:
          type: array
          items:
            type: object
            required: [clause, requirement, status, subject, count]
            properties: {clause: *text, requirement: *text, status: *text, subject: *text, count: *text}
