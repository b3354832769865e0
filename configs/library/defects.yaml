# It follows `offshore-15mw`. Alone it changes no result: `inspections` or `monitoring` finds these.
version: 2
description: Defects and their preventive work for the 15 MW turbine's main components
assumptions:
  - >-
    Defects: a shaft or generator gives warning for a Weibull time with a scale of 295 days and a
    shape of 1.3. That is from Kerres et al. (2015), seen second-hand, and is assumed to hold for
    every major repair and replacement of these components.
  - >-
    Defects: a blade's warning of about a year is assumed. So is a converter's of 30 days, before
    only 30% of its failures.
  - >-
    Defects: preventive work is assumed to take the same hours, vessel and part as the repair, and
    the turbine to run on until it starts. So finding a defect saves only the wait, and no damage.

components:
  blade_major:
    defect: &blade {warning_days: {distribution: weibull, scale: 365, shape: 1.3}}  # assumed
    preventive:
      work:
        hours: 42
        technicians: 3
        vessel: &access [daughter, sov, crew_transfer]
        max_wind_m_per_s: 12
        stays_stopped: true  # a turbine cannot run overnight with its repair half done
  blade_replacement:
    defect: *blade
    preventive:
      work: {hours: 48, technicians: 5, vessel: jack_up, max_wind_m_per_s: 7, stays_stopped: true}

  shaft_major:  # Kerres et al. (2015): 7,073 hours
    defect: &drivetrain {warning_days: {distribution: weibull, scale: 295, shape: 1.3}}
    preventive:
      work: {hours: 36, technicians: 3, vessel: *access, max_wind_m_per_s: 20, stays_stopped: true}
  shaft_replacement:
    defect: *drivetrain
    preventive:
      work: {hours: 144, technicians: 5, vessel: jack_up, stays_stopped: true}

  generator_major:
    defect: *drivetrain
    preventive:
      work: {hours: 49, technicians: 3, vessel: *access, max_wind_m_per_s: 20, stays_stopped: true}
  generator_replacement:
    defect: *drivetrain
    preventive:
      work: {hours: 244, technicians: 5, vessel: jack_up, stays_stopped: true}

  converter_major:  # assumed: electronics mostly fail without warning
    defect: &converter {warning_days: {distribution: exponential, mean: 30}, share: 0.3}
    preventive:
      work: {hours: 28, technicians: 3, vessel: *access, max_wind_m_per_s: 20, stays_stopped: true}
  converter_replacement:
    defect: *converter
    preventive:
      work: {hours: 170, technicians: 3, vessel: *access, max_wind_m_per_s: 20, stays_stopped: true}
