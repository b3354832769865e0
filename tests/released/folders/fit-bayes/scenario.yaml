version: 1
name: fitted
description: Fitted to 40 failures in 3.84 turbine-years, 2021-01-10 to 2021-12-25
assumptions: ['Failure rates and downtimes are fitted to the logs. Downtimes include the waits for crews,
    parts and weather. Scheduled work and grid stops are not simulated.', 'The turbine (2.3 MW, hub at
    80 m), the price (£95 a MWh) and the life (20 years) are assumed, after Wilson (2015). Parts and repairs
    cost nothing until you give their prices, and no spares are stocked.', 'No wind was given, so the
    rates are constant and the weather is assumed: lost energy is only a guide.']
farm: {turbines: 4, years: 20}
turbine: {rated_power_kw: 2300.0, hub_height_m: 80.0, swept_area_m2: 9170.0, power_coefficient: 
    0.275, air_density_kg_per_m3: 1.2, cut_in_m_per_s: 3.0, rated_m_per_s: 11.5, cut_out_m_per_s: 
    25.0, loss_fraction: 0.0}
weather:
  mean_wind_speed: 7.0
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
  pitch:
    downtime_hours:
      distribution: empirical
      sample: [2.0, 3.0, 5.0, 6.0, 6.0, 12.0, 16.0, 16.0, 19.0, 22.0, 23.0, 23.0, 23.0, 26.0, 29.0, 
          32.0, 33.0, 39.0]
    rate_per_year: 4.828
    part_cost: 0.0
    repair_cost: 0.0
    output_lost: 1.0
    remote: false
  yaw:
    downtime_hours:
      distribution: empirical
      sample: [2.0, 3.0, 7.0, 7.0, 8.0, 8.0, 9.0, 10.0, 11.0, 11.0, 17.0, 18.0, 19.0, 23.0, 25.0, 
          26.0, 32.0, 32.0, 32.0, 34.0, 35.0, 36.0]
    rate_per_year: 5.823
    part_cost: 0.0
    repair_cost: 0.0
    output_lost: 1.0
    remote: false
rate_draws: rate_draws.parquet
assets: {}
services: {}
vessels: {}
economics: {currency: GBP, price_per_mwh: 95.0, fixed_cost_per_year: 0.0, discount_rate: 0.0}
