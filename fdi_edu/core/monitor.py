"""The estimator convention that all monitors follow."""

from dataclasses import dataclass, fields
from typing import Any, Self

from fdi_edu.core.errors import NotFittedError
from fdi_edu.core.settings import check_choice


@dataclass(kw_only=True, eq=False)
class Monitor:
    """The constructor only stores settings; `fit` checks them and learns names that end in `_`."""

    alpha: float = 0.01

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Return the settings, as scikit-learn's `clone` expects."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def set_params(self, **settings: Any) -> Self:
        """Change settings. Fit again for them to take effect."""
        for name, value in settings.items():
            check_choice("A setting's name", name, self.get_params())
            setattr(self, name, value)
        return self

    def _check_fitted(self) -> None:
        if not hasattr(self, "sensors_"):
            raise NotFittedError(
                f"This {type(self).__name__} is not fitted yet. Call fit on healthy data first."
            )
