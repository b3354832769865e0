# The reference case of Dinwoodie et al. (2015), Wind Engineering 39(1). Figures are the paper's
# unless marked. "WOMBAT" is the copy of the case in the library of WOMBAT 0.13.
version: 2
name: dinwoodie
description: The field's reference case, with 80 turbines, 20 technicians and three types of vessel
assumptions:
  - >-
    The paper's FINO1 weather is replaced by synthetic weather. Its mean wave height of 1.5 m is
    assumed, and availability depends strongly on it.
  - >-
    A chartered vessel is assumed to be called at the first failure that needs it, to stay at the
    farm, and to serve one job at a time. Its work may be split over weather windows. Nights on the
    heavy-lift vessel are assumed to be paid at one and a half times the hourly wage.
  - >-
    The paper's rules of dispatch were not to hand. These are assumed from practice, and none is
    fitted to its results. A transfer vessel makes one trip a day with up to four teams, each of
    which stays at one job. A transfer takes 15 minutes, and no stint of under an hour is started.
  - >-
    Repairs are assumed to be done oldest first. The annual service is assumed to open on 1 January,
    to yield to repairs and to stop a turbine only while work goes on.
  - The price of 90 pounds per MWh is assumed.

farm:
  turbines: 80
  years: 10

turbine:  # Vestas V90
  rated_power_kw: 3000
  power_curve:  # WOMBAT
    wind_m_per_s: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 25]
    power_kw: [0, 75, 187, 348, 574, 875, 1257, 1688, 2118, 2514, 2817, 2958, 2994, 2999, 3000, 3000]

weather:
  mean_wind_speed: 9.58  # m/s at Alpha Ventus, beside FINO1, 2002 to 2014 (WOMBAT)
  mean_wave_height: 1.5  # m, assumed

# Rates are per turbine-year and costs in pounds.
components:
  manual_reset:
    rate_per_year: 7.5
    work: {hours: 3, technicians: 2, vessel: crew_transfer}
  minor_repair:
    rate_per_year: 3
    work: {hours: 7.5, technicians: 2, vessel: crew_transfer}
    part_cost: 1000
  medium_repair:
    rate_per_year: 0.275
    work: {hours: 22, technicians: 3, vessel: crew_transfer}
    part_cost: 18500
  major_repair:
    rate_per_year: 0.04
    work: {hours: 26, technicians: 4, vessel: field_support}
    part_cost: 73500
  major_replacement:
    rate_per_year: 0.08
    work: {hours: 52, technicians: 5, vessel: heavy_lift}
    part_cost: 334500

services:
  annual_service:
    work: {hours: 60, technicians: 3, vessel: crew_transfer}
    cost: 18500

crews:  # the paper's 20 technicians; each job takes as many as it needs
  count: 10
  size: 2
  cost_per_technician_year: 80000
  shift_start_hour: 7  # WOMBAT
  shift_hours: 12
  transfer_minutes: 15  # assumed
  shortest_stint_hours: 1  # assumed

vessels:
  crew_transfer:
    count: 3
    seats: 12
    teams: 4  # assumed
    max_wave_height_m: 1.5
    travel_hours: 1.35  # 50 km at 20 knots
    day_rate: 1750
  field_support:
    max_wave_height_m: 1.5
    stays_at_farm: true  # assumed
    day_rate: 9500
    charter:
      days: 28
      mobilisation_days: 21
      request_threshold: 1  # assumed; WOMBAT waits for 3
  heavy_lift:
    max_wave_height_m: 2
    max_wind_m_per_s: 10
    round_the_clock: true  # WOMBAT
    day_rate: 150000
    charter:
      days: 28
      mobilisation_days: 60
      mobilisation_cost: 500000
      request_threshold: 1  # assumed; WOMBAT waits for 3

economics:
  currency: GBP
  price_per_mwh: 90  # assumed
