format: 2

enumerations:
  RequiredLevel: [target_output, minimum_level, decrease_in_consumption, not_stated]

tables:
  price_limits:
    summary: The market's price limits. A row holds, whole, until the next.
    keys: {}
    dated: from
    columns:
      minimum_stem_price: {type: $/MWh, usual: [-400, 0], summary: The Minimum STEM Price}
      alternative_maximum_stem_price:
        {type: $/MWh, least: 0, usual: [400, 800], summary: The Alternative Maximum STEM Price}
      maximum_reserve_capacity_price:
        {type: $/MW, least: 0, usual: [100000, 250000], summary: The Maximum Reserve Capacity Price for a year}

  ancillary_contracts:
    summary: Ancillary Services Contracts that System Management entered into.
    keys: {ancillary_contract: AncillaryContract}
    columns:
      entered: {type: date, summary: When it was entered into}
      under_3_11_8: {type: yes/no, summary: Whether it serves the purposes of 3.11.8}
      pays_for_energy: {type: yes/no, summary: Whether any part of it pays for energy}
      priced_under_3_13_3: {type: yes/no, summary: Whether it pays only a proportion of the values under 3.13.3}

  instructions:
    summary: Dispatch Instructions as they were issued.
    keys: {instruction: Instruction}
    columns:
      facility: {type: Facility, fact: instructed_facility, summary: The facility that it names}
      issued: {type: time, summary: When it was issued}
      takes_effect: {type: time, summary: When the response is to begin}
      under_7_7_7b: {type: yes/no, default: no, summary: Whether 7.7.7(b) lets it take effect before its issue}
      required_level: {type: RequiredLevel, summary: How it states what is required}
      states_ramp_rate: {type: yes/no, summary: Whether it states a ramp rate}
      ends_decrease: {type: yes/no, default: no, summary: Whether it ends a programme's decrease in consumption}

  merit_orders:
    summary: Dispatch Merit Orders.
    keys: {merit_order: MeritOrder}
    columns:
      trading_day: {type: date, fact: order_day, summary: The Trading Day that it is for}
      for_decommitment: {type: yes/no, summary: Whether it is an order for decommitment}

  merit_order_entries:
    summary: One row for each facility in a merit order.
    keys: {merit_order: MeritOrder, facility: Facility}
    row_exists: is_ranked
    columns:
      price: {type: $/MWh, fact: ranked_price, usual: [0, 600], summary: The price or payment that it is ranked on}
      rank: {type: number, least: 1, usual: [1, 50], summary: "Its place in the order, 1 being first"}

  operational_data:
    summary: When System Management gave the IMO each Trading Day's data.
    keys: {trading_day: Day}
    columns:
      provided: {type: time, fact: data_provided, summary: When the last of it arrived}
