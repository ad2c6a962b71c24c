format: 2
provisions:
  7.1.1(m):
    summary: System Management keeps the network control contract data that the IMO sends.
    evidence: legible

  7.6.6(c):
    summary: System Management may instruct a participant under a network control contract.
    evidence: legible

  7.7.3:
    summary: >
      A Dispatch Instruction names a registered facility, a start no earlier than its issue, a target or
      minimum level, and a ramp rate.
    evidence: reconstructed
    assumes: >
      The underlining is lost; we take the exception for a facility with no ramp rate to come with
      RC_2010_29.
    formula: |
      instruction_is_complete(i: Instruction): requirement as at issued(i) =
        is_registered(instructed_facility(i), issued(i))
        and (takes_effect(i) >= issued(i) or under_7_7_7b(i))
        and required_level(i) is one of (target_output, minimum_level)
        and states_ramp_rate(i)

  7.7.4(c):
    summary: The merit order gives way to save a Curtailable Load for a time of greater need.
    evidence: legible

  7.7.4A:
    summary: Curtailable Loads are chosen only on size, response time and availability.
    evidence: legible

  7.7.5D:
    summary: For 6.17.6(d)(i), a load's quantity is the curtailment that System Management asked for.
    evidence: legible
    formula: |
      requested_curtailment(f: Facility, t: Interval): MWh where is_curtailed(f, t) =
        instructed_mwh(f, t)

  7.7.10: {evidence: legible, summary: System Management may call off a Curtailable Load's curtailment.}

  7.7.10(a):
    summary: An instruction that calls off a decrease gives four hours' notice or more.
    evidence: legible
    formula: |
      end_of_decrease_has_notice(i: Instruction): requirement as at issued(i) where ends_decrease(i) =
        issued(i) no later than 4 h before takes_effect(i)

  7.7.10(b):
    summary: A decrease that is called off must still have run for a minimum period.
    evidence: supplied

  7.13.1:
    summary: >
      System Management gives the IMO a Trading Day's data by noon on the next Business Day after it ends.
    evidence: legible
    formula: |
      operational_data_is_provided(d: Day): requirement =
        data_provided(d) no later than 12:00 on 1 business day after date of end of d

  7.13.1(dB):
    summary: The data includes the network control energy that was dispatched from each facility.
    evidence: legible
