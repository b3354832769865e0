# A made-up portfolio. Each farm starts from north-sea, whose heavy vessels, helicopter and store
# they share. Money is in 2024 US dollars. The rules are in docs/portfolios.md.
version: 2
name: three-farms
description: Three farms of two turbine types that share a depot and heavy vessels
extends: north-sea
assumptions:
  - >-
    The geared turbine is north-sea's at two thirds of the power, with a gearbox and a generator of
    its own. Their failure rates, hours, prices and terms are assumed.
  - The farms' sizes, the times for shipping and the vessels' moves between farms are assumed.

farm: {turbines: null}

vessels:
  heavy_lift: {transit_days: 2, transit_cost: 40000}
  cable_layer: {transit_days: 2, transit_cost: 30000}

spares:  # the depot
  parts:
    converter_major: {max_stock: 10, reorder_at: 5}
    pitch_major: {max_stock: 6, reorder_at: 2}
    converter_replacement: {max_stock: 6, reorder_at: 5}
    gearbox_replacement: &main
      max_stock: 1
      lead_time_days: 180
      turnaround_days: 170
      turnaround_std_days: 40
      workshop_cost: 120000
      scrap_chance: 0.2
    fast_generator_replacement: {<<: *main, workshop_cost: 32000}

farms:  # each has its own crews and boats
  east:
    turbines: 60
    crews: {}
    vessels: {crew_transfer: {}}
    spares: &site
      lead_time_days: 2
      order_cost: 500
      parts: {converter_major: {max_stock: 2, reorder_at: 1}, pitch_major: {max_stock: 1}}
  west:
    turbines: 40
    crews: {count: {winter: 4, summer: 6}}
    vessels: {crew_transfer: {travel_hours: 1.5}}
    spares: {<<: *site, lead_time_days: 4}
    economics: {price_per_mwh: 95, fixed_cost_per_year: 20300000}
  south:  # geared turbines of 8 MW, in lighter winds
    turbines: 50
    turbine:
      rated_power_kw: 8000
      power_curve:
        power_kw: [37, 316, 759, 1411, 2306, 3443, 4902, 6725, 8000, 8000]
    weather: {mean_wind_speed: 9.4, mean_wave_height: 1.4}
    components:
      generator_replacement: null
      fast_generator_replacement:
        rate_per_year: 0.02
        work: {hours: 81, technicians: 5, vessel: heavy_lift}
        part_cost: 80000
      gearbox_replacement:
        rate_per_year: 0.03
        work: {hours: 120, technicians: 5, vessel: heavy_lift}
        part_cost: 300000
    crews: {count: {winter: 5, summer: 7}}
    vessels: {crew_transfer: {}}
    spares: {<<: *site, lead_time_days: 3}
    economics: {fixed_cost_per_year: 16900000}
