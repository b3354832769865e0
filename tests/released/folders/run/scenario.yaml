# Resolved by mcmcs 0.1.0, jax 0.10.2, numpy 2.4.6. To repeat the run:
# mcmcs run scenario.yaml --seed 3 --lifetimes 24 --trace 1
version: 1
name: offshore
description: ''
assumptions: []
farm: {turbines: 8, years: 2}
turbine: {rated_power_kw: 5000.0, power_coefficient: 0.4, air_density_kg_per_m3: 1.225, 
    cut_in_m_per_s: 3.0, rated_m_per_s: 12.0, cut_out_m_per_s: 25.0, loss_fraction: 0.0}
weather:
  sampling: resample
  synthetic_years: 2
  synthetic_seed: 0
  longest_gap_hours: 6.0
  least_coverage: 0.95
  missing_values: []
seasons:
  winter: [10, 11, 12, 1, 2, 3]
  summer: [4, 5, 6, 7, 8, 9]
components:
  reset: {downtime_hours: 2.0, rate_per_year: 2.0, part_cost: 0.0, repair_cost: 0.0, output_lost: 
      1.0, remote: true}
  pitch:
    work: {hours: 9.0, technicians: 2, vessel: boat, helicopter: true, unbroken: false}
    rate_per_year: 3.0
    part_cost: 2000.0
    repair_cost: 0.0
    output_lost: 0.4
    remote: false
  gearbox:
    work: {hours: 40.0, technicians: 3, vessel: jack_up, helicopter: false, unbroken: false}
    rate_per_year: 0.2
    part_cost: 200000.0
    repair_cost: 0.0
    output_lost: 1.0
    remote: false
assets:
  substation:
    components:
      breaker:
        work: {hours: 6.0, technicians: 2, vessel: boat, helicopter: false, unbroken: false}
        rate_per_year: 0.5
        part_cost: 0.0
        repair_cost: 0.0
        output_lost: 1.0
        remote: false
    groups: 1
    units: 1
    output_lost: 1.0
services:
  inspection:
    work: {hours: 10.0, technicians: 2, vessel: boat, helicopter: false, unbroken: false}
    months: [6, 7]
    every_years: 1
    cost: 800.0
spares:
  beta_basis: seasonal
  monthly_top_up: true
  parts:
    pitch: {max_stock: 3, reorder_at: 1, lead_time_days: 10, holding_cost_per_day: 1.0, stocked: 
        true}
crews:
  count: {winter: 1, summer: 2}
  size: 3
  cost_per_technician_year: 70000.0
  shift_start_hour: 7.0
  shift_hours: 12.0
  travel_hours: 0.0
vessels:
  boat: {count: 1, max_wave_height_m: 1.5, travel_hours: 1.0, seats: 12, day_rate: 2000.0, 
      round_the_clock: false}
  jack_up:
    count: 1
    max_wave_height_m: 2.0
    travel_hours: 0.0
    day_rate: 100000.0
    round_the_clock: true
    charter: {days: 10, mobilisation_days: 20, mobilisation_cost: 300000.0, request_threshold: 1}
helicopter: {count: 1, max_wind_m_per_s: 20.0, travel_hours: 0.25, seats: 4, day_rate: 0.0, 
    cost_per_flight_hour: 2500.0}
economics: {currency: GBP, price_per_mwh: 90.0, fixed_cost_per_year: 500000.0, discount_rate: 0.0, 
    capital_cost_per_kw: 3000.0}
