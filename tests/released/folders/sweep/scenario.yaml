# Resolved by mcmcs 0.1.0, jax 0.10.2, numpy 2.4.6. To repeat the run:
# mcmcs sweep scenario.yaml --seed 0 --lifetimes 16 --vary spares.max_stock=1,3 --sensitivity-to spares.order_cost
version: 1
name: fleet
description: ''
assumptions: []
farm: {turbines: 1000, years: 34}
turbine: {rated_power_kw: 2000.0, power_coefficient: 0.4, air_density_kg_per_m3: 1.225, 
    cut_in_m_per_s: 3.0, rated_m_per_s: 12.0, cut_out_m_per_s: 25.0, loss_fraction: 0.0}
weather:
  file: /project/site.csv.gz
  sampling: resample
  synthetic_years: 30
  synthetic_seed: 0
  longest_gap_hours: 6.0
  least_coverage: 0.95
  missing_values: []
seasons:
  winter: [10, 11, 12, 1, 2, 3]
  summer: [4, 5, 6, 7, 8, 9]
components:
  gearbox:
    downtime_hours: {distribution: lognormal, mean: 200.0, std: 80.0}
    rate_per_year:
      wind_m_per_s: [4.0, 14.0]
      values: [0.001, 0.004]
    part_cost: 90000.0
    repair_cost: 0.0
    output_lost: 1.0
    remote: false
  blade:
    downtime_hours: {winter: 300.0, summer: 120.0}
    rate_per_year: 0.001
    part_cost: 50000.0
    repair_cost: 0.0
    output_lost: 1.0
    remote: false
assets: {}
services: {}
spares:
  max_stock: 2
  reorder_at: 0
  lead_time_days: 20
  holding_cost_per_day: 30.0
  order_cost: 900.0
  stockout_penalty: 4000.0
  beta_basis: seasonal
  monthly_top_up: true
  parts: {}
vessels: {}
economics: {currency: GBP, price_per_mwh: 60.0, fixed_cost_per_year: 0.0, discount_rate: 0.0}
