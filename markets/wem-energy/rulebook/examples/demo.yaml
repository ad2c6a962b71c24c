# A synthetic market. No name or figure in it is real.
format: 2
demo:
  introduction: >
    One hour of a synthetic market, in the layouts of AEMO's downloads. Those have no Loss Factors, contract
    positions or revenue meter readings, so the amounts are estimates.
  amount: 9.9.4
  by: interval,participant
  explain: {participant: BANKSIA, interval: 2024-03-01 17:00}

facts:
  facilities: |
    facility,participant
    WIND_FARM,ACACIA
    BATTERY,ACACIA
    PEAKER,BANKSIA
    MILL,BANKSIA
  prices: |
    dispatch_interval,energy_price,contingency_raise_price
    2024-03-01 17:00 to 2024-03-01 17:55,82.40|85.15|91.00|96.35|104.20|110.05|118.60|131.25|140.00|126.75|112.30|98.45,12|18
  scada: |
    facility,dispatch_interval,scada_mwh
    WIND_FARM,2024-03-01 17:00 to 2024-03-01 17:55,4.125|4.31|3.98
    BATTERY,2024-03-01 17:00 to 2024-03-01 17:25,-1.5
    BATTERY,2024-03-01 17:30 to 2024-03-01 17:55,6.25
    PEAKER,2024-03-01 17:00 to 2024-03-01 17:55,0|7.5
  schedules: |
    facility,dispatch_interval,contingency_raise_mw
    BATTERY,2024-03-01 17:00 to 2024-03-01 17:55,20

# The same facts as AEMO would lay them out, with prices to check.
files:
  facilities.csv: |
    Participant Code,Participant Name,Facility Code,Facility Class,System Size (MW),Extracted At
    "ACACIA","Acacia Power","BATTERY","Scheduled Facility",100,"2024-03-02 06:30:00"
    "ACACIA","Acacia Power","WIND_FARM","Semi-Scheduled Facility",80,
    "BANKSIA","Banksia Energy","MILL","Non-Dispatchable Load",,
    "BANKSIA","Banksia Energy","PEAKER","Scheduled Facility",120,
  MarketClearingPrices-2024.csv: |
    Dispatch Interval,Energy Clearing Price,Contingency Raise Clearing Price,Failure Reason,Extracted At
    "01/03/2024 17:55:00",98.45,18.00,,"02/03/2024 08:20:00"
    "01/03/2024 17:50:00",112.30,12.00,,
    "01/03/2024 17:45:00",126.75,18.00,,
    "01/03/2024 17:40:00",140.00,12.00,,
    "01/03/2024 17:35:00",131.25,18.00,,
    "01/03/2024 17:30:00",118.60,12.00,,
    "01/03/2024 17:25:00",110.05,18.00,,
    "01/03/2024 17:20:00",104.20,12.00,,
    "01/03/2024 17:15:00",96.35,18.00,,
    "01/03/2024 17:10:00",91.00,12.00,,
    "01/03/2024 17:05:00",85.15,18.00,,
    "01/03/2024 17:00:00",82.40,12.00,,
  FacilityScada-2024-03.csv: |
    Dispatch Interval,Facility Code,Average MWh,Extracted At
    "01/03/2024 17:55:00","BATTERY",6.250,"02/03/2024 08:20:00"
    "01/03/2024 17:55:00","PEAKER",7.500,
    "01/03/2024 17:55:00","WIND_FARM",3.980,
    "01/03/2024 17:50:00","BATTERY",6.250,
    "01/03/2024 17:50:00","PEAKER",0.000,
    "01/03/2024 17:50:00","WIND_FARM",4.310,
    "01/03/2024 17:45:00","BATTERY",6.250,
    "01/03/2024 17:45:00","PEAKER",7.500,
    "01/03/2024 17:45:00","WIND_FARM",4.125,
    "01/03/2024 17:40:00","BATTERY",6.250,
    "01/03/2024 17:40:00","PEAKER",0.000,
    "01/03/2024 17:40:00","WIND_FARM",3.980,
    "01/03/2024 17:35:00","BATTERY",6.250,
    "01/03/2024 17:35:00","PEAKER",7.500,
    "01/03/2024 17:35:00","WIND_FARM",4.310,
    "01/03/2024 17:30:00","BATTERY",6.250,
    "01/03/2024 17:30:00","PEAKER",0.000,
    "01/03/2024 17:30:00","WIND_FARM",4.125,
    "01/03/2024 17:25:00","BATTERY",-1.500,
    "01/03/2024 17:25:00","PEAKER",7.500,
    "01/03/2024 17:25:00","WIND_FARM",3.980,
    "01/03/2024 17:20:00","BATTERY",-1.500,
    "01/03/2024 17:20:00","PEAKER",0.000,
    "01/03/2024 17:20:00","WIND_FARM",4.310,
    "01/03/2024 17:15:00","BATTERY",-1.500,
    "01/03/2024 17:15:00","PEAKER",7.500,
    "01/03/2024 17:15:00","WIND_FARM",4.125,
    "01/03/2024 17:10:00","BATTERY",-1.500,
    "01/03/2024 17:10:00","PEAKER",0.000,
    "01/03/2024 17:10:00","WIND_FARM",3.980,
    "01/03/2024 17:05:00","BATTERY",-1.500,
    "01/03/2024 17:05:00","PEAKER",7.500,
    "01/03/2024 17:05:00","WIND_FARM",4.310,
    "01/03/2024 17:00:00","BATTERY",-1.500,
    "01/03/2024 17:00:00","PEAKER",0.000,
    "01/03/2024 17:00:00","WIND_FARM",4.125,
  MarketSchedule-2024-03.csv: |
    Dispatch Interval,Facility Code,Contingency Raise Schedule,Extracted At
    "01/03/2024 17:55:00","BATTERY",20,"02/03/2024 08:20:00"
    "01/03/2024 17:50:00","BATTERY",20,
    "01/03/2024 17:45:00","BATTERY",20,
    "01/03/2024 17:40:00","BATTERY",20,
    "01/03/2024 17:35:00","BATTERY",20,
    "01/03/2024 17:30:00","BATTERY",20,
    "01/03/2024 17:25:00","BATTERY",20,
    "01/03/2024 17:20:00","BATTERY",20,
    "01/03/2024 17:15:00","BATTERY",20,
    "01/03/2024 17:10:00","BATTERY",20,
    "01/03/2024 17:05:00","BATTERY",20,
    "01/03/2024 17:00:00","BATTERY",20,
  ReferenceTradingPrice-2024.csv: |
    Trading Interval,Reference Trading Price,Failure Reason,Extracted At
    "01/03/2024 17:30:00",121.22,,"02/03/2024 08:20:00"
    "01/03/2024 17:00:00",94.86,,
