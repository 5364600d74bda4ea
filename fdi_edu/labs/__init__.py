"""Interactive labs. In a notebook, `fdi.labs.FirstFault()` as a cell's last line opens one."""

from fdi_edu.labs.balances import Balances
from fdi_edu.labs.beijing import Beijing
from fdi_edu.labs.benchmark import TennesseeEastman
from fdi_edu.labs.bilinear import Bilinear
from fdi_edu.labs.components import Components
from fdi_edu.labs.contributions import Contributions
from fdi_edu.labs.criterion import Criterion
from fdi_edu.labs.detection import Detection
from fdi_edu.labs.dynamics import Dynamics
from fdi_edu.labs.echo import Echo
from fdi_edu.labs.engine import Lab
from fdi_edu.labs.first_fault import FirstFault
from fdi_edu.labs.incidence import Incidence
from fdi_edu.labs.last_components import LastComponents
from fdi_edu.labs.multiple_faults import MultipleFaults
from fdi_edu.labs.mystery import Mystery
from fdi_edu.labs.on_line import OnLine
from fdi_edu.labs.outliers import Outliers
from fdi_edu.labs.products import Products
from fdi_edu.labs.responses import Responses
from fdi_edu.labs.robust_training import RobustTraining
from fdi_edu.labs.slow_drift import SlowDrift
from fdi_edu.labs.structured import Structured
from fdi_edu.labs.trends import Trends
from fdi_edu.labs.workbench import Workbench

__all__ = [
    "CATALOGUE",
    "Balances",
    "Beijing",
    "Bilinear",
    "Components",
    "Contributions",
    "Criterion",
    "Detection",
    "Dynamics",
    "Echo",
    "FirstFault",
    "Incidence",
    "Lab",
    "LastComponents",
    "MultipleFaults",
    "Mystery",
    "OnLine",
    "Outliers",
    "Products",
    "Responses",
    "RobustTraining",
    "SlowDrift",
    "Structured",
    "TennesseeEastman",
    "Trends",
    "Workbench",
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
        LastComponents,
        Outliers,
        RobustTraining,
        MultipleFaults,
        Structured,
        Responses,
        Incidence,
        Dynamics,
        Bilinear,
        Products,
        Criterion,
        Echo,
        Trends,
        OnLine,
        SlowDrift,
        TennesseeEastman,
        Beijing,
        Workbench,
        Mystery,
    )
}
