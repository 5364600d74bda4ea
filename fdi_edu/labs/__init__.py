"""Interactive labs. In a notebook, `fdi.labs.FirstFault()` as a cell's last line opens one."""

from fdi_edu.labs.balances import Balances
from fdi_edu.labs.benchmark import TennesseeEastman
from fdi_edu.labs.components import Components
from fdi_edu.labs.contributions import Contributions
from fdi_edu.labs.detection import Detection
from fdi_edu.labs.engine import Lab
from fdi_edu.labs.first_fault import FirstFault

__all__ = [
    "CATALOGUE",
    "Balances",
    "Components",
    "Contributions",
    "Detection",
    "FirstFault",
    "Lab",
    "TennesseeEastman",
]

#: Every lab by name, in the order of the course.
CATALOGUE: dict[str, type[Lab]] = {
    lab.__name__: lab
    for lab in (
        FirstFault,
        Balances,
        Components,
        Detection,
        Contributions,
        TennesseeEastman,
    )
}
