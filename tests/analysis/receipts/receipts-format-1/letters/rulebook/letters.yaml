# Synthetic. comply.json holds its hash, so it must never change.
format: 1
calendar:
  periods:
    Day: {length: 1 day, key: day}
entities:
  Letter: {key: letter, listed_in: [letters.letter]}
tables:
  letters:
    keys: {letter: Letter}
    columns: {received: date, answered: date}
provisions:
  1:
    summary: A letter is answered within two days.
    evidence: legible
    formula: |
      answered_in_time(x: Letter): requirement as at received(x) =
        answered(x) no later than 2 days after received(x)
