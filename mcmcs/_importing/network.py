"""Cables and substations as shared assets."""

from collections import Counter
from typing import Any

from mcmcs._importing.jobs import JobWriter
from mcmcs._importing.layout import Layout
from mcmcs._importing.library import Library
from mcmcs._importing.naming import slug


def assets_section(library: Library, layout: Layout, writer: JobWriter) -> dict[str, Any]:
    assets = {}
    kinds = Counter(("substations", n.machine) for n in layout.of_kind("substation"))
    kinds += Counter(("cables", n.cable) for n in layout.nodes)
    for (folder, name), count in kinds.items():
        machine = library.machine(folder, name)
        value = machine.system.value if machine.system else 0
        jobs = writer.jobs_of(machine, value, is_turbine=False)
        if jobs.components or jobs.services:
            library.remarks.approximate(name, "each serves an equal block of the turbines.")
            assets[slug(name)] = {"groups": count, "components": jobs.components}
            for service in jobs.services.values():
                assets[slug(name)]["planned_outage"] = service
    return assets
