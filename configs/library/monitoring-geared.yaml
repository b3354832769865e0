# It follows `offshore-geared`, or a scenario that has it. Money is in 2024 US dollars.
version: 2
description: Condition monitoring of the geared offshore turbine, with its gearbox
extends: [library/monitoring, library/defects-geared]
assumptions:
  - "Monitoring: a gearbox's monitor is assumed to be like those of the other components."

components:
  gearbox_major: &monitored
    defect:
      monitoring:
        detects: 0.9  # Kerres et al. (2015), seen second-hand
        delay_days: 7  # assumed, as is all below
        cost_per_turbine_year: 500
        false_alarms:
          per_turbine_year: 0.05
          work:
            hours: 4
            technicians: 2
            vessel: [daughter, sov, crew_transfer]
            max_wind_m_per_s: 20
  gearbox_replacement: *monitored
