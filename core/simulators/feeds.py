"""Turns a feed's `export` table into its inputs, so that nothing later needs the file."""

from flowcost.flowsheet.draft import EXPORT, Draft
from flowcost.flowsheet.problems import Problems
from flowcost.hooks.registry import Registry


def take_exports(draft: Draft, registry: Registry, problems: Problems) -> None:
    """Give each unit that names a stream of an export the inputs that it does not set itself."""
    if asking := [name for name in draft.settings if name.split(".")[1:2] == [EXPORT]]:
        from flowcost.simulators.feed_inputs import fill_feeds  # the readers are slow to import

        fill_feeds(draft, registry, problems, asking)
    if draft.reference:
        draft.reference = draft.reference.copy()
        take_exports(draft.reference, registry, problems)
