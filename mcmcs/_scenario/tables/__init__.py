"""Read the tables that a scenario names into its plain data, and write a tuned parts list."""
