# A made-up farm in the North Sea, with every part of the model at work. Money is in 2024 dollars.
# "WOMBAT" is the fixed-bottom default library of WOMBAT 0.13 (NREL), whose failure data come from
# the COREWIND project. Keys are described in docs/scenario.md.
version: 2
name: north-sea
description: 60 turbines of 12 MW with spares, crews, vessels, a helicopter and shared assets
assumptions:
  - The farm is made up, and its results are not those of any real one.
  - >-
    Mean failure rates, repair hours and part prices are from WOMBAT's default library. The rise of
    the rates with wind is assumed to be that of the whole turbine in the fit to Wilson (2015).
  - >-
    Resets, team sizes, crews, stock levels, lead times, the workshop's terms, the helicopter's
    cost, the layout of the cables, the capital cost, the price of energy and the discount rate are
    assumed.
  - >-
    The day is planned when the boats leave. Four teams to a boat, 15 minutes to a transfer and the
    chartered vessels' own crews are assumed.
  - The weather is synthetic, rescaled to the means off the Moray Firth.

farm:  # assumed
  turbines: 60
  years: 25

turbine:
  rated_power_kw: 12000  # WOMBAT
  hub_height_m: 135  # assumed
  power_curve:  # WOMBAT
    wind_m_per_s: [3, 4, 5, 6, 7, 8, 9, 10, 11, 25]
    power_kw: [56, 474, 1139, 2116, 3459, 5164, 7353, 10088, 12000, 12000]
  loss_fraction: 0.12  # wakes and cables, assumed

weather:  # 58°N 1.5°W, 2000 to 2019, from WOMBAT's weather files
  mean_wind_speed: 10.06  # m/s
  mean_wave_height: 1.73  # m

seasons:  # months, as in Wilson (2015)
  winter: [10, 11, 12, 1, 2, 3]
  summer: [4, 5, 6, 7, 8, 9]

# Rates are per turbine-year. Unless marked, mean rates, hours and part costs are WOMBAT's. Team
# sizes, the use of the helicopter and the spread of a rate over daily mean wind are assumed.
components:
  remote_reset:  # assumed
    rate_per_year:  # mean 3
      wind_edges_m_per_s: &edges [3, 5, 7, 9, 11, 13]
      values: [1.04, 1.33, 1.47, 2.45, 2.95, 3.84, 4.62]
    remote: true
    downtime_hours: {distribution: exponential, mean: 2}
  manual_reset:  # rate assumed, hours from Dinwoodie et al. (2015)
    rate_per_year:  # mean 2
      wind_edges_m_per_s: *edges
      values: [0.694, 0.888, 0.978, 1.63, 1.97, 2.56, 3.08]
    work: {hours: 3, technicians: 2, vessel: crew_transfer, helicopter: true}
  electrical_minor:  # converter and electrical system
    rate_per_year: 0.9
    work: {hours: 12.5, technicians: 2, vessel: crew_transfer, helicopter: true}
    part_cost: 1100
  pitch_minor:
    rate_per_year:  # mean 0.82
      wind_edges_m_per_s: *edges
      values: [0.285, 0.364, 0.401, 0.669, 0.806, 1.05, 1.26]
    work: {hours: 18, technicians: 2, vessel: crew_transfer}
    part_cost: 550
  drive_minor:  # generator, main shaft and yaw
    rate_per_year:  # mean 0.94
      wind_edges_m_per_s: *edges
      values: [0.326, 0.417, 0.46, 0.767, 0.924, 1.2, 1.45]
    work: {hours: 12, technicians: 2, vessel: crew_transfer}
    part_cost: 1000
  blade_minor:
    rate_per_year:  # mean 0.46
      wind_edges_m_per_s: *edges
      values: [0.16, 0.204, 0.225, 0.375, 0.452, 0.589, 0.709]
    output_lost: 0.3  # runs on derated, assumed
    work: {hours: 18, technicians: 3, vessel: crew_transfer}
    part_cost: 5500
  converter_major:
    rate_per_year: 0.34
    work: {hours: 28, technicians: 3, vessel: crew_transfer}
    part_cost: 7700
  pitch_major:
    rate_per_year:  # mean 0.18
      wind_edges_m_per_s: *edges
      values: [0.0625, 0.0799, 0.088, 0.147, 0.177, 0.23, 0.277]
    work: {hours: 38, technicians: 3, vessel: crew_transfer}
    part_cost: 2100
  drive_major:  # generator and main shaft
    rate_per_year:  # mean 0.056
      wind_edges_m_per_s: *edges
      values: [0.019, 0.025, 0.027, 0.046, 0.055, 0.072, 0.086]
    work: {hours: 43, technicians: 3, vessel: crew_transfer}
    part_cost: 15500
  converter_replacement:  # assumed to need only the turbine's own crane
    rate_per_year: 0.077
    work: {hours: 170, technicians: 3, vessel: crew_transfer}
    part_cost: 60000
  generator_replacement:
    rate_per_year: 0.009
    work: {hours: 244, technicians: 5, vessel: heavy_lift}
    part_cost: 259000
  shaft_replacement:
    rate_per_year: 0.009
    work: {hours: 144, technicians: 5, vessel: heavy_lift}
    part_cost: 254000

services:
  annual_service:  # WOMBAT's inspections of turbine and structure
    months: [4, 5, 6, 7, 8, 9]  # assumed
    work: {hours: 48, technicians: 3, vessel: crew_transfer}
    cost: 2300

# Rates are per unit-year. Rates, hours and costs are WOMBAT's; the layout is assumed.
assets:
  substation:
    components:
      substation_minor:
        rate_per_year: 0.2
        work: {hours: 12, technicians: 3, vessel: crew_transfer, helicopter: true}
        part_cost: 2700
      substation_major:
        rate_per_year: 0.01
        work: {hours: 60, technicians: 5, vessel: crew_transfer}
        part_cost: 137000
    planned_outage: {months: [7], downtime_hours: 24, cost: 700}
  export:  # two cables, each carrying half
    groups: 2
    components:
      export_cable:
        rate_per_year: 0.02
        work: {hours: 60, technicians: 5, vessel: cable_layer}
        part_cost: 41000
  array:  # ten strings, each failing as one of WOMBAT's cable sections does
    groups: 10
    components:
      array_cable:
        rate_per_year: 0.025
        work: {hours: 240, technicians: 5, vessel: cable_layer}
        part_cost: 41000

# All assumed. Other parts are there at once. The main components go to a workshop, which charges
# about 40% of a new one's price. Their turnaround includes the wait to take the old unit down.
spares:
  order_cost: 2000
  holding_share_per_year: 0.2
  parts:
    converter_major: {max_stock: 6, reorder_at: 2, lead_time_days: 30}
    pitch_major: {max_stock: 4, reorder_at: 1, lead_time_days: 21}
    drive_major: {max_stock: 2, reorder_at: 0, lead_time_days: 45}
    converter_replacement:
      max_stock: 3
      reorder_at: 2
      lead_time_days: 60
      turnaround_days: 75
      turnaround_std_days: 20
      workshop_cost: 24000
      scrap_chance: 0.3
    generator_replacement:
      max_stock: 1
      reorder_at: 0
      lead_time_days: 180
      turnaround_days: 170
      turnaround_std_days: 40
      workshop_cost: 104000
      scrap_chance: 0.2
    shaft_replacement:
      max_stock: 1
      reorder_at: 0
      lead_time_days: 120
      turnaround_days: 140
      turnaround_std_days: 30
      workshop_cost: 102000
      scrap_chance: 0.2

crews:
  count: {winter: 6, summer: 8}  # assumed
  size: 3  # WOMBAT
  cost_per_technician_year: 102500  # WOMBAT
  shift_start_hour: 7  # WOMBAT
  shift_hours: 12  # WOMBAT

vessels:  # WOMBAT, unless marked
  crew_transfer:
    count: 2  # assumed
    seats: 12  # Dinwoodie et al. (2015)
    teams: 4  # assumed
    max_wave_height_m: 2
    travel_hours: 1  # 37 km at 20 knots, distance assumed
    day_rate: 3200
  heavy_lift:
    max_wave_height_m: 2
    max_wind_m_per_s: 10
    round_the_clock: true
    crew: {technicians: 5}  # assumed
    teams: 1
    day_rate: 400000
    charter:
      days: 20
      mobilisation_days: 30  # assumed
      mobilisation_cost: 500000  # assumed
  cable_layer:
    max_wave_height_m: 2
    round_the_clock: true
    crew: {technicians: 5}  # assumed
    teams: 1
    day_rate: 241000
    charter:
      days: 20  # assumed
      mobilisation_days: 14
      mobilisation_cost: 300000  # assumed

helicopter:
  seats: 6  # Cao (2015)
  max_wind_m_per_s: 20  # Cao (2015)
  travel_hours: 0.25  # assumed
  cost_per_flight_hour: 3000  # assumed

economics:
  currency: USD
  price_per_mwh: 110  # assumed
  fixed_cost_per_year: 30400000  # WOMBAT's 42.2 per kW: management, base, insurance and leases
  capital_cost_per_kw: 4500  # assumed
  discount_rate: 0.05  # assumed
