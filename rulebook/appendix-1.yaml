format: 2
provisions:
  Appendix 1: {evidence: legible, summary: "Standing Data: what the IMO holds about each facility."}
  Appendix 1(a): {evidence: supplied, summary: Standing Data for a Network.}
  Appendix 1(h): {evidence: legible, summary: Standing Data for a Curtailable Load.}
  Appendix 1(h)(i): {evidence: supplied, summary: A quantity of energy for each interval. The rest is lost.}

  Appendix 1(h)(ii):
    summary: Evidence that the load's communication and control systems work.
    evidence: legible

  Appendix 1(h)(vi):
    summary: >
      A programme's decrease prices lie between the Minimum STEM Price and the Alternative Maximum STEM
      Price, unless the Corporation holds it.
    evidence: legible
    assumes: Our copy ends in a further condition on how prices are expressed, which is not checked.
    formula: |
      decrease_prices_are_within_limits(f: Facility, m: Month): requirement
        where any t in Interval of m where needs_decrease_prices(f, t) =
        no t in Interval of m
        where needs_decrease_prices(f, t)
          and (decrease_price_peak(f, t) < minimum_stem_price(t)
               or decrease_price_offpeak(f, t) < minimum_stem_price(t)
               or decrease_price_peak(f, t) > alternative_maximum_stem_price(t)
               or decrease_price_offpeak(f, t) > alternative_maximum_stem_price(t))

      needs_decrease_prices(f: Facility, t: Interval): yes/no =
        is_programme(f, t) and not is_egc(participant(f, t))

  Appendix 1(k)(ii):
    summary: A contracted facility's limits, its Monthly Availability Payment and who funds it.
    evidence: legible

  Appendix 1(k)(iii): {evidence: legible, summary: The Facility Dispatch Tolerance is Standing Data.}
