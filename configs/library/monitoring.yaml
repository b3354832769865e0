# It follows `offshore-15mw`, or a scenario that has it. Money is in 2024 US dollars.
version: 2
description: Condition monitoring of the 15 MW turbine's shaft, generator and converter
extends: library/defects
assumptions:
  - >-
    Monitoring: it notices 90% of the defects, as in Kerres et al. (2015), seen second-hand. That is
    assumed to hold for the shaft, generator and converter alike. Blades are not monitored.
  - >-
    Monitoring: its cost of 1,000 a turbine-year for each component is assumed. So are a delay of 7
    days, and for each component a false alarm in ten turbine-years, with a visit of 4 hours.

components:  # a component's two modes each bear half of its monitor's cost and false alarms
  shaft_major: &monitored
    defect:
      monitoring:
        detects: 0.9  # Kerres et al. (2015)
        delay_days: 7  # assumed, as is all below
        cost_per_turbine_year: 500
        false_alarms:
          per_turbine_year: 0.05
          work:
            hours: 4
            technicians: 2
            vessel: [daughter, sov, crew_transfer]
            max_wind_m_per_s: 20
  shaft_replacement: *monitored
  generator_major: *monitored
  generator_replacement: *monitored
  converter_major: *monitored
  converter_replacement: *monitored

economics: {currency: USD}
