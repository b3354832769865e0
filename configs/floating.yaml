# A made-up floating farm, whose turbines are towed to port for their largest repairs. Money is in
# 2024 dollars. "WOMBAT" is the floating default library of WOMBAT 0.13 (NREL). Keys are described
# in docs/scenario.md.
version: 2
name: floating
description: 24 floating turbines of 12 MW with tow-to-port, a cable network and a warranty
assumptions:
  - The farm is made up, and its results are not those of any real one.
  - >-
    The turbine's failure rates, repair hours and part prices are from WOMBAT's default library, as
    are the tugs' rates, speeds and limits. It is assumed that only generators, shafts and blades
    are replaced in port, and that those failures stop the turbine.
  - >-
    The layout, the cables' failure rates, the distances, the crews, the port, the warranty and the
    price of energy are assumed.
  - The weather is synthetic, with the means off the Moray Firth.

farm:  # assumed. The layout gives the number of turbines.
  years: 25

turbine:
  rated_power_kw: 12000  # WOMBAT
  power_curve:  # WOMBAT
    wind_m_per_s: [3, 4, 5, 6, 7, 8, 9, 10, 11, 25]
    power_kw: [56, 474, 1139, 2116, 3459, 5164, 7353, 10088, 12000, 12000]
  loss_fraction: 0.1  # wakes and cables, assumed

weather:  # 58°N 1.5°W, 2000 to 2019, from WOMBAT's weather files
  mean_wind_speed: 10.06  # m/s
  mean_wave_height: 1.73  # m

# Rates are per turbine-year. Where WOMBAT's failure modes are merged, their rates are summed, and
# their hours and prices are means weighted by rate. Team sizes are assumed.
components:
  minor_repair:  # of converter, electrical system, pitch, ballast, yaw, blades, generator and shaft
    rate_per_year: 3.12
    work: {hours: 14.5, technicians: 2, vessel: crew_transfer}
    part_cost: 1560
  major_repair:  # of converter, electrical system, pitch, yaw, blades, generator and shaft
    rate_per_year: 0.605
    work: {hours: 32.7, vessel: crew_transfer}
    part_cost: 7300
  converter_replacement:
    rate_per_year: 0.077
    work: {hours: 170, vessel: crew_transfer}
    part_cost: 60000
  generator_replacement:
    rate_per_year: 0.009
    work: {hours: 244, vessel: tug, at_port: true}
    part_cost: 259000
  shaft_replacement:
    rate_per_year: 0.009
    work: {hours: 144, vessel: tug, at_port: true}
    part_cost: 254000
  blade_replacement:
    rate_per_year: 0.001
    work: {hours: 864, vessel: tug, at_port: true}
    part_cost: 488000

services:
  annual_service:  # assumed
    months: [4, 5, 6, 7, 8, 9]
    work: {hours: 48, vessel: crew_transfer}
    cost: 2300

assets:  # all assumed. The layout says where each is.
  substation:
    components:
      substation_fault:
        rate_per_year: 0.2
        work: {hours: 12, vessel: crew_transfer}
        part_cost: 2700
  export:
    rates_per_km: true
    components:
      export_cable:
        rate_per_year: 0.0007
        work: {hours: 240, technicians: 5, vessel: cable_layer}
        part_cost: 500000
  array:
    rates_per_km: true
    components:
      array_cable:
        rate_per_year: 0.003
        work: {hours: 120, technicians: 5, vessel: cable_layer}
        part_cost: 150000

crews:
  count: 4  # assumed
  size: 3  # assumed
  cost_per_technician_year: 102500  # WOMBAT

vessels:
  crew_transfer:  # assumed
    seats: 12
    max_wave_height_m: 2
    travel_hours: 1.5
    day_rate: 3200
  tug:  # WOMBAT, whose rates are for a lead tug and its escort together
    max_wave_height_m: 2.5
    travel_hours: 3.75  # 139 km at 20 knots
    round_the_clock: true
    day_rate: 75000
    charter:
      days: 10
      mobilisation_days: 7  # assumed
      mobilisation_cost: 274000
  cable_layer:  # assumed
    max_wave_height_m: 2
    round_the_clock: true
    crew: {technicians: 5}
    day_rate: 150000
    charter: {days: 10, mobilisation_days: 21, mobilisation_cost: 300000, extend_for: started_jobs}

port:
  berths: 1  # assumed
  tow_hours: 15  # WOMBAT: 139 km at 5 knots
  unmoor_hours: 12  # assumed
  reconnect_hours: 18  # assumed
  fee_per_year: 300000  # assumed
  fee_per_call: 250000  # for setting up the crane, assumed
  fee_per_berth_day: 20000  # assumed
  cost_per_work_hour: 600  # assumed

warranty:  # assumed
  side: owner
  level: 0.95
  years: 15
  excluded: [substation, export, array]
  excluded_above_wave_height_m: 2.5
  damages_per_point: 1000000
  cap_per_year: 5000000

economics:
  currency: USD
  price_per_mwh: 150  # assumed

# Four strings of six, assumed. For a real farm, name a table instead: `layout: layout.csv`.
layout:
  nodes:
    - {id: OSS, kind: substation, cable: export, length_km: 60}
    - {id: A1, feeds: OSS, cable: array, length_km: 5}
    - {id: A2, feeds: A1, cable: array, length_km: 2}
    - {id: A3, feeds: A2, cable: array, length_km: 2}
    - {id: A4, feeds: A3, cable: array, length_km: 2}
    - {id: A5, feeds: A4, cable: array, length_km: 2}
    - {id: A6, feeds: A5, cable: array, length_km: 2}
    - {id: B1, feeds: OSS, cable: array, length_km: 3}
    - {id: B2, feeds: B1, cable: array, length_km: 2}
    - {id: B3, feeds: B2, cable: array, length_km: 2}
    - {id: B4, feeds: B3, cable: array, length_km: 2}
    - {id: B5, feeds: B4, cable: array, length_km: 2}
    - {id: B6, feeds: B5, cable: array, length_km: 2}
    - {id: C1, feeds: OSS, cable: array, length_km: 3}
    - {id: C2, feeds: C1, cable: array, length_km: 2}
    - {id: C3, feeds: C2, cable: array, length_km: 2}
    - {id: C4, feeds: C3, cable: array, length_km: 2}
    - {id: C5, feeds: C4, cable: array, length_km: 2}
    - {id: C6, feeds: C5, cable: array, length_km: 2}
    - {id: D1, feeds: OSS, cable: array, length_km: 5}
    - {id: D2, feeds: D1, cable: array, length_km: 2}
    - {id: D3, feeds: D2, cable: array, length_km: 2}
    - {id: D4, feeds: D3, cable: array, length_km: 2}
    - {id: D5, feeds: D4, cable: array, length_km: 2}
    - {id: D6, feeds: D5, cable: array, length_km: 2}
