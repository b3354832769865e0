# It follows `offshore-geared`, or a scenario that has it.
version: 2
description: The geared offshore turbine's annual service looks for defects
extends: [library/inspections, library/defects-geared]
assumptions:
  - "Inspections: the annual service is assumed to find 70% of the defects in a gearbox."

services:
  annual_service:
    finds: {gearbox_major: 0.7, gearbox_replacement: 0.7}
