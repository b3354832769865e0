# It follows `offshore-15mw`, or a scenario that has it.
version: 2
description: The 15 MW turbine's annual service looks for defects
extends: library/defects
assumptions:
  - >-
    Inspections: the annual service is assumed to find 70% of the defects in a shaft or generator,
    50% in a blade and 30% in a converter, and to take no longer for it.

services:
  annual_service:
    finds:  # assumed
      blade_major: 0.5
      blade_replacement: 0.5
      shaft_major: 0.7
      shaft_replacement: 0.7
      generator_major: 0.7
      generator_replacement: 0.7
      converter_major: 0.3
      converter_replacement: 0.3
