"""What the commands print for a reader: the pages' sentences and tables, as plain text."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import pandas as pd

from roadrisk.intake.account import Account, describe
from roadrisk.intake.components import ComponentTable
from roadrisk.intake.lifetimes import LifetimeTable
from roadrisk.language import _, number
from roadrisk.lifetimes.goodness import Goodness
from roadrisk.lifetimes.mixtures import Mixture
from roadrisk.lifetimes.summary import Summary
from roadrisk.maintenance.road import Zone
from roadrisk.markings.doubts import lifetimes_need
from roadrisk.study import Study
from roadrisk.views import clusters, condition, goodness, lifetimes, maintenance, mixtures
from roadrisk.views.escape import for_terminal
from roadrisk.views.words import SIMULATED, Headline

Block: TypeAlias = str | pd.DataFrame
MAX_ROWS_LISTED = 5


def as_text(blocks: Iterable[Block]) -> str:
    parts = [
        textwrap.fill(block, 110, break_on_hyphens=False)
        if isinstance(block, str)
        else block.to_string(index=False, na_rep="", float_format=lambda value: number(value, ".10g"))
        for block in blocks
        if len(block)
    ]
    return for_terminal("\n\n".join(parts))


def warning_blocks(messages: Iterable[str]) -> list[Block]:
    return [_("Warning: {message}", message=message) for message in messages]


def figure_block(figures: Iterable[Headline]) -> str:
    return " ".join(_("{name}: {value} ({remark}).", name=a, value=b, remark=c) for a, b, c in figures)


def file_blocks(accounts: Iterable[Account]) -> list[Block]:
    blocks: list[Block] = []
    for account in accounts:
        label = f" {_(SIMULATED)}." if account.simulated else ""
        blocks.append(" ".join([f"{condition.account_sentence(account)}.{label}", *account.notes]))
        blocks += [describe(row) for _index, row in account.set_aside.head(MAX_ROWS_LISTED).iterrows()]
        if len(account.set_aside) > MAX_ROWS_LISTED:
            blocks.append(_("--json lists every row that was set aside."))
    return blocks


def _summary_blocks(summary: Summary, unit: str, doubts: Sequence[str] = ()) -> list[Block]:
    blocks = [lifetimes.life_sentence(summary, unit, doubts), *warning_blocks([*doubts, *summary.warnings])]
    if summary.intervals:
        blocks += [lifetimes.fits_table(summary, unit), lifetimes.interval_sentence(summary)]
    return [*blocks, lifetimes.papers_table(summary, unit)]


def lifetimes_text(table: LifetimeTable, summary: Summary, tested: Goodness, ranked: Sequence[Mixture]) -> str:
    blocks = file_blocks([table.account]) + _summary_blocks(summary, table.unit)
    if summary.intervals:
        blocks += [goodness.verdict_sentence(tested), goodness.tests_table(tested), goodness.bootstrap_sentence(tested)]
    if ranked:
        unit = lifetimes.unit_title(table.unit)
        blocks += [mixtures.mixture_sentence(ranked, summary, unit), mixtures.mixture_table(ranked, unit)]
    return as_text(blocks)


def markings_text(study: Study) -> str:
    history, found = study.history, study.clusters
    blocks = [
        *file_blocks(history.survey.readings.all_accounts),
        condition.survey_sentence(history.survey),
        *warning_blocks(study.doubts),
        condition.condition_sentence(history),
        condition.condition_table(history),
        f"{clusters.cluster_sentence(history, found)} {clusters.basis_sentence(history, found)}",
        clusters.cluster_table(history, found),
    ]
    if need := lifetimes_need(history):
        return as_text([*blocks, need])
    blocks += _summary_blocks(study.groups[0].own, "months", study.lifetime_doubts)
    blocks.append(lifetimes.groups_table(study.groups))
    return as_text(blocks + warning_blocks([_(lifetimes.CLUSTER_CAUTION)] * (found.count > 1)))


def plan_text(table: ComponentTable, zones: Sequence[Zone]) -> str:
    blocks = [*file_blocks([table.account]), maintenance.saving_sentence(zones)]
    for zone in zones:
        plan = zone.plan
        blocks += [
            _("{zone}: {advice}.", zone=maintenance.zone_title(zone), advice=maintenance.advice(plan)),
            *warning_blocks(maintenance.plan_notes(plan)),
        ]
        blocks += [maintenance.ages_table(plan, table, zone.name), maintenance.groups_table(plan)]
        blocks += [maintenance.profit_sentence(plan, zone.policy.costs.currency), maintenance.reliability_table(plan)]
        blocks.append(maintenance.file_remarks(table, zone.name))
    return as_text([*blocks, *([maintenance.zones_table(zones)] if len(zones) > 1 else [])])
