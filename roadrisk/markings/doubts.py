"""What in the campaigns should make a manager doubt the results."""

import numpy as np
import pandas as pd

from roadrisk.markings.cycles import History, is_jump

INSTRUMENT_SPREAD = 1.13
MIN_COMPARED = 10


def campaign_doubts(history: History) -> list[str]:
    """Campaigns that look copied or mismeasured, and thresholds that fit no reading."""
    visits, names = history.visits, history.survey.campaigns["name"]
    follows = visits["rise"].notna().to_numpy()
    rise, cycle = visits["rise"].to_numpy(), visits["cycle"].to_numpy()
    unexplained = (cycle == np.roll(cycle, 1)) | visits["inferred"].to_numpy()
    campaign = visits["campaign"].to_numpy()
    steps = pd.DataFrame({"same": np.abs(rise - 1) < 1e-6, "up": (rise > INSTRUMENT_SPREAD) & unexplained})
    by_campaign = steps[follows].groupby(campaign[follows])
    doubts = []
    for number, shares in by_campaign.mean()[by_campaign.size() >= MIN_COMPARED].iterrows():
        if shares["same"] > 0.5:
            earlier = np.bincount(np.roll(campaign, 1)[follows & (campaign == number)]).argmax()
            same = by_campaign.get_group(number)["same"]
            doubts.append(
                f"Campaign {names[number]} repeats {names[earlier]} exactly on {same.sum():,} of {len(same):,} "
                "markings. If it is a copy and not a new survey, leave it out."
            )
        if shares["up"] > 1 / 3:
            doubts.append(
                f"In campaign {names[number]}, {shares['up']:.0%} of markings read over 13% higher than before, "
                "with no laying date to explain it. Either they were repainted, or the instrument changed."
            )
    for number, (line, threshold) in enumerate(history.thresholds.items()):
        own = visits["rl"].to_numpy()[visits["line"].to_numpy() == number]
        if len(own) and own.max() <= threshold:
            doubts.append(
                f'Every reading of "{line}" is at or under the threshold of {threshold:g} (the highest is '
                f"{own.max():g}). Check the threshold and the column of readings."
            )
    return doubts


def lifetime_doubts(history: History) -> list[str]:
    """Why the ages behind every fit may be wrong."""
    visits, cycles = history.visits, history.cycles
    if cycles.empty:
        return []
    doubts = []
    if inferred := int(cycles["inferred"].sum()):
        doubts.append(
            f"{inferred:,} of {len(cycles):,} laying dates are inferred from a rise in the readings. An error of "
            "some months in those dates moves the lifetimes by as much, and a repaint that had failed by its "
            "first inspection goes unseen. Add a column of laying dates if you can."
        )
    if history.survey.readings.years_only:
        doubts.append("The dates are years only, so every age may be off by several months.")
    cycle, rl, threshold, rise = (visits[name].to_numpy() for name in ("cycle", "rl", "threshold", "rise"))
    if (cycle < 0).mean() > 0.25:
        doubts.append(
            f"{(cycle < 0).mean():.0%} of readings come before any known laying and have no age, so the lifetimes "
            "describe only the stretches that were repainted, which may be those that wear fastest."
        )
    same_cycle = (cycle >= 0) & (cycle == np.roll(cycle, 1))
    if (jumps := int((same_cycle & is_jump(rise, rl, threshold)).sum())) > 0.01 * len(cycles):
        doubts.append(
            f"{jumps:,} readings rise as after a repaint, but their laying date does not change. The dates were "
            "trusted. If repaints are missing from them, the lifetimes come out too long."
        )
    failed_before = same_cycle & (visits["age"].to_numpy() > cycles["upper"].to_numpy()[cycle])
    recovered = len(pd.unique(cycle[failed_before & (rl > threshold)]))
    if recovered > 0.1 * np.isfinite(cycles["upper"]).sum():
        doubts.append(
            f"{recovered:,} markings read above the threshold again after failing, with no repaint. They count as "
            "failed from their first low reading, so noisy readings make the lifetimes too short."
        )
    if not history.survey.has_positions:
        doubts.append(
            "Segments have names but no positions. Those close in name were taken as neighbours; "
            "if they are not, the ranges are too narrow."
        )
    return doubts


def lifetimes_need(history: History) -> str | None:
    """What to upload before there can be lifetimes; None if there are some."""
    if len(history.cycles):
        return None
    if history.visits["campaign"].nunique() == 1:
        return (
            "Lifetimes need the age of each marking: add a column of laying dates (laid), or more campaigns, "
            "so that repaints show as a rise in the readings. Three or more campaigns give the best estimates."
        )
    return (
        "Lifetimes need the age of each marking. These campaigns have no laying dates and show no repaint: "
        "add a column of laying dates (laid), or more campaigns."
    )
