format: 2
tables:
  equipment:
    summary: Technical standing data. A row holds, whole, until the facility's next row.
    keys: {facility: Facility}
    dated: from
    columns:
      has_interval_meter: {type: yes/no, summary: Whether it has an interval meter}
      sent_out_capacity_mw: {type: MW, least: 0, usual: [1, 300], summary: Its sent out capacity}
      name_plate_capacity_mw: {type: MW, least: 0, usual: [1, 300], summary: Its name plate capacity}
      has_ramp_rate: {type: yes/no, summary: Whether its Standing Data gives a ramp rate}

  loss_factor_returns:
    summary: When each facility's Loss Factor was provided. The month is the June of the year in question.
    keys: {facility: Facility, trading_month: Month}
    columns:
      provided: {type: date, fact: loss_factor_provided, summary: When the Network Operator gave it to the IMO}

  registrations:
    summary: One row for each registration of a facility.
    keys: {facility: Facility, registered: Day}
    row_exists: is_newly_registered
    columns:
      class: {type: FacilityClass, fact: registered_class, summary: The class that it was registered in}
      minimum_notice_hours: {type: h, least: 0, usual: [0, 8], summary: The notice that it needs for dispatch}
      first_verified: {type: date, summary: The day of its first Verification Test}

  notice_changes:
    summary: One row for each change to the notice that a Curtailable Load needs for dispatch.
    keys: {facility: Facility, changed: Day}
    row_exists: changes_notice
    columns:
      old_notice_hours: {type: h, least: 0, usual: [0, 8], summary: The period before the change}
      new_notice_hours: {type: h, least: 0, usual: [0, 8], summary: The period after it}

  deregistrations:
    summary: One row for each application to de-register a facility.
    keys: {facility: Facility, applied: Day}
    row_exists: applies_to_deregister
    columns:
      proposed_date: {type: date, summary: When the registration is to end}
      permanently_inoperable: {type: yes/no, default: no, summary: Whether it can never run again}
      registered_under_4_8_3: {type: yes/no, summary: Whether it was registered as part of a programme}
      accepted: {type: date, fact: deregistration_accepted, summary: When the application was accepted}

  intermittent_loads:
    summary: One row for each load that the IMO accepted as an Intermittent Load.
    keys: {facility: Facility, accepted: Day}
    row_exists: becomes_intermittent_load
    columns:
      class: {type: FacilityClass, fact: intermittent_class, summary: The class of the load}
      meets_earlier_conditions: {type: yes/no, summary: Whether it meets 2.30B.2(a) and (b)}
      has_network_agreement: {type: yes/no, summary: Whether a Network Operator has agreed to supply it}
      association_expected: {type: yes/no, summary: Whether it is expected to be in a programme afterwards}

  association_applications:
    summary: One row for each application under 2.29.5B to put a load in a programme.
    keys: {load: Facility, received: Day}
    row_exists: applies_to_associate
    columns:
      acknowledged: {type: date, fact: application_acknowledged, summary: When the IMO confirmed receipt}
      decided: {type: date, fact: application_decided, summary: When the IMO notified its decision}
      accepted: {type: yes/no, fact: application_accepted, summary: Whether it was accepted}
      contract_start: {type: date, summary: The start date of the contract to curtail}
      contract_end: {type: date, summary: The end date of that contract}
      associated_from: {type: date, summary: The first Trading Day of the association that the IMO made}
      associated_to: {type: date, summary: Its last Trading Day}
      has_diagram: {type: yes/no, summary: Whether a single line diagram came with the application}
      diagram_forwarded: {type: date, summary: When System Management was given the diagram}
      reasons_given: {type: yes/no, fact: application_reasons_given, summary: Whether a refusal gave reasons}

  association_changes:
    summary: One row for each application under 2.29.5I to cancel or shorten an association.
    keys: {load: Facility, received: Day}
    row_exists: applies_to_change
    columns:
      acknowledged: {type: date, fact: change_acknowledged, summary: When the IMO confirmed receipt}
      decided: {type: date, fact: change_decided, summary: When the IMO notified its decision}
      accepted: {type: yes/no, fact: change_accepted, summary: Whether it was accepted}
      first_day_affected: {type: date, summary: The first Trading Day that the change would affect}
      reasons_given: {type: yes/no, fact: change_reasons_given, summary: Whether a refusal gave reasons}
