# It follows `offshore-geared`. Alone it changes no result: an inspection or a monitor finds these.
version: 2
description: Defects and their preventive work for the geared offshore turbine
extends: library/defects
assumptions:
  - >-
    Defects: a gearbox is assumed to give the same warning as the shaft and generator, that of
    Kerres et al. (2015), seen second-hand.

components:
  generator_replacement: {preventive: {work: {hours: 52}}}  # as this turbine's repair
  gearbox_major:
    defect: &gearbox {warning_days: {distribution: weibull, scale: 295, shape: 1.3}}
    preventive:
      work:
        hours: 22
        technicians: 3
        vessel: [daughter, sov, crew_transfer]
        max_wind_m_per_s: 20
        stays_stopped: true
  gearbox_replacement:
    defect: *gearbox
    preventive:
      work: {hours: 231, technicians: 5, vessel: jack_up, stays_stopped: true}
