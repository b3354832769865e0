"""Warnings of what is allowed but likely wrong. Every command takes them from here.

docs/checks.md lists them. They are data until `in_words` shows them.
"""

from mcmcs._studies.checks.checking import check_scenario, notes_on_inputs
from mcmcs._studies.checks.exploits import exploitable_rules
from mcmcs._studies.checks.findings import Finding, in_words
from mcmcs._studies.checks.outcome import Fared, check_outcome, check_saving
from mcmcs._studies.checks.start import notes_on_start
from mcmcs._studies.checks.unused import notes_on_idle_keys

__all__ = [
    "Fared",
    "Finding",
    "check_outcome",
    "check_saving",
    "check_scenario",
    "exploitable_rules",
    "in_words",
    "notes_on_idle_keys",
    "notes_on_inputs",
    "notes_on_start",
]
