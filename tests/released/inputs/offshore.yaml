# Invented, with every part of the logistics at work.
version: 1
farm: {turbines: 8, years: 2}
turbine: {rated_power_kw: 5000}
weather: {synthetic_years: 2}
components:
  reset: {rate_per_year: 2, remote: true, downtime_hours: 2}
  pitch:
    rate_per_year: 3
    output_lost: 0.4
    work: {hours: 9, technicians: 2, vessel: boat, helicopter: true}
    part_cost: 2000
  gearbox:
    rate_per_year: 0.2
    work: {hours: 40, technicians: 3, vessel: jack_up}
    part_cost: 200000
services:
  inspection: {months: [6, 7], work: {hours: 10, technicians: 2, vessel: boat}, cost: 800}
assets:
  substation:
    components:
      breaker: {rate_per_year: 0.5, work: {hours: 6, technicians: 2, vessel: boat}}
spares:
  parts:
    pitch: {max_stock: 3, reorder_at: 1, lead_time_days: 10, holding_cost_per_day: 1}
crews: {count: {winter: 1, summer: 2}, size: 3, cost_per_technician_year: 70000}
vessels:
  boat: {seats: 12, max_wave_height_m: 1.5, travel_hours: 1, day_rate: 2000}
  jack_up:
    max_wave_height_m: 2
    round_the_clock: true
    day_rate: 100000
    charter: {days: 10, mobilisation_days: 20, mobilisation_cost: 300000}
helicopter: {seats: 4, max_wind_m_per_s: 20, travel_hours: 0.25, cost_per_flight_hour: 2500}
economics: {price_per_mwh: 90, fixed_cost_per_year: 500000, capital_cost_per_kw: 3000}
