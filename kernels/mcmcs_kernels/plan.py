"""What a kernel is compiled for: its sizes, and a switch for each feature."""

from typing import NamedTuple

from mcmcs_kernels.accounting.assets import AssetPlan
from mcmcs_kernels.base.sharing import Sharing
from mcmcs_kernels.logistics.charters import CharterPlan
from mcmcs_kernels.logistics.crews import CrewPlan, Dispatch
from mcmcs_kernels.logistics.port import PortPlan
from mcmcs_kernels.maintenance.terms import CampaignPlan, JobPlan, VisitPlan
from mcmcs_kernels.reliability.defects import DefectPlan
from mcmcs_kernels.reliability.durations import Family
from mcmcs_kernels.reliability.serial import SerialPlan
from mcmcs_kernels.store.terms import StorePlan


class WarrantyPlan(NamedTuple):
    by_energy: bool
    is_a_cost: bool
    books_counted_losses: bool
    """Some losses are excluded and may overlap others, so those that count need their own entry."""


class PortfolioPlan(NamedTuple):
    groups: tuple["Plan", ...]
    """Farms with the same plan and the same shapes of tables are a group, and share their code."""
    places: int
    shelves: int
    """Of all the stores together."""
    order_rows: int
    promise_rows: int
    """Room for the parts that the depot owes to sites."""


class Plan(NamedTuple):
    turbine_room: int
    """At least `Tables.turbines`, so that farms of much the same size share a kernel."""
    accounts: int
    families: tuple[Family, ...]
    day_by_day: bool
    block: int
    """Candidates drawn at a time, a power of two. Results do not depend on it."""
    jobs: JobPlan
    crews: CrewPlan
    charters: CharterPlan
    assets: AssetPlan
    campaigns: CampaignPlan
    visits: VisitPlan
    ageing_components: int
    serial: SerialPlan
    defects: DefectPlan | None
    store: StorePlan | None
    port: PortPlan | None
    warranty: WarrantyPlan | None
    journal_rows: int = 0
    years_by_account: int = 0
    """For so many years, the headline entries are also kept by year and account."""
    budget_months: int = 0
    """For so many calendar months, the cash is kept by month and item."""
    sharing: Sharing = Sharing()
    portfolio: PortfolioPlan | None = None
    """Only the hub of a portfolio has one."""

    @property
    def has_spares(self) -> bool:
        return self.store is not None

    @property
    def store_is_site(self) -> bool:
        return self.store is not None and self.store.is_site

    @property
    def has_crews(self) -> bool:
        return self.crews.dispatch is not None

    @property
    def has_planned_dispatch(self) -> bool:
        return self.crews.dispatch is Dispatch.PLANNED

    @property
    def has_charters(self) -> bool:
        return bool(self.charters.transports)

    @property
    def has_campaigns(self) -> bool:
        return self.campaigns.first_kind < self.campaigns.end_kind

    @property
    def can_fall_behind(self) -> bool:
        return self.has_crews or self.has_campaigns or self.visits.in_use

    @property
    def has_jobs_that_keep_teams(self) -> bool:
        has_such_jobs = self.crews.has_long_stops or self.crews.has_unbroken_work or self.port
        return self.has_planned_dispatch and bool(has_such_jobs)

    @property
    def books_counted_losses(self) -> bool:
        return self.warranty is not None and self.warranty.books_counted_losses
