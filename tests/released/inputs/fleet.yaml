# Invented. So many turbine-years make a chunk of only 256 lifetimes, and rare failures a quick one.
version: 1
farm: {turbines: 1000, years: 34}
turbine: {rated_power_kw: 2000}
weather: {file: site.csv.gz}
components:
  gearbox:
    rate_per_year: {wind_m_per_s: [4, 14], values: [0.001, 0.004]}
    downtime_hours: {distribution: lognormal, mean: 200, std: 80}
    part_cost: 90000
  blade: {rate_per_year: 0.001, downtime_hours: {winter: 300, summer: 120}, part_cost: 50000}
spares:
  max_stock: 2
  reorder_at: 0
  lead_time_days: 20
  holding_cost_per_day: 30
  order_cost: 900
  stockout_penalty: 4000
economics: {price_per_mwh: 60}
